#pragma once

#include <vs-xml/stored.hpp>

namespace VS_XML_NS::detail {

/// The parts of an image, wherever each lies.
struct Sections {
  std::span<const Cell> cells;
  std::span<const char> symbols;
  std::span<const Name> names;
  std::span<const Entry> directory;
  /// They stand between the cells and the symbols. `of` leaves them out.
  std::span<const std::byte> places{};

  static Sections of(Image image) {
    return {image.section<Cell>(&Header::cells), image.section<char>(&Header::symbols),
            image.section<Name>(&Header::names), image.directory()};
  }
};

/// The size of an image with no gaps but those for alignment.
std::size_t packed_size(const Sections& sections);

/// Writes the sections one after the other, and `header` with their places.
void pack(Header header, const Sections& sections, std::byte* out);

/// Like `pack`, where the cells, the places and the symbols already stand in `out`, with gaps between them.
void pack_around(Header header, const Sections& sections, std::byte* out);

/// The size that `pack_around` needs.
std::size_t size_around(const Sections& sections, const std::byte* out);

/// A block from the core's allocator, aligned for an image.
Result<Bytes> allocate_bytes(std::size_t size);

inline std::byte* writable(const Bytes& bytes) { return const_cast<std::byte*>(bytes.data()); }

} // namespace VS_XML_NS::detail

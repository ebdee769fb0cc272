#pragma once

#include <span>

#include <vs-xml/detail/node_range.hpp>
#include <vs-xml/result.hpp>

namespace VS_XML_NS::detail {

/// A header with its sections, and the caller's strings where the symbol mode has any.
struct Image {
  const Header* header = nullptr;
  const void* external = nullptr;
  /// Where the image starts, if `header` is a copy: one that other code cannot change after it was checked.
  const std::byte* start = reinterpret_cast<const std::byte*>(header);

  [[nodiscard]] std::span<const std::byte> bytes() const {
    return {start, static_cast<std::size_t>(header->size)};
  }
  [[nodiscard]] Arena arena(const Entry& entry) const {
    return {*header, start, external, section<Cell>(&Header::cells).data() + entry.first_cell, entry.cell_count};
  }
  template <class T> [[nodiscard]] std::span<const T> section(Section Header::* member) const {
    const Section& place = header->*member;
    return {reinterpret_cast<const T*>(bytes().data() + place.offset),
            static_cast<std::size_t>(place.size / sizeof(T))};
  }
  [[nodiscard]] std::span<const Entry> directory() const { return section<Entry>(&Header::directory); }
  [[nodiscard]] Origin origin(std::size_t index) const {
    const Entry& entry = directory()[index];
    return {header, external, section<Cell>(&Header::cells).data() + entry.first_cell, entry.cell_count};
  }
};

constexpr bool holds(const Header& header, const Entry& entry) {
  const std::uint64_t total = header.cells.size / sizeof(Cell);
  return entry.cell_count >= 2 && entry.cell_count <= max_size && entry.first_cell <= total &&
         entry.cell_count <= total - entry.first_cell;
}

constexpr bool holds(const Header& header, Section section, std::size_t item_size) {
  return section.offset >= sizeof(Header) && section.offset % image_alignment == 0 &&
         section.offset <= header.size && section.size <= header.size - section.offset &&
         section.size % item_size == 0;
}

inline Error damaged(std::string_view cause) {
  return {ErrorCode::IMAGE_DAMAGED, Message().append("The image is damaged: ").append(cause).view()};
}

/// A copy of the header, once it is known to have this layout and to describe sections within `bytes`.
inline Result<Header> read_header(std::span<const std::byte> bytes, const Layout& layout = own_layout) {
  Header header{};
  if (!bytes.empty()) std::memcpy(&header, bytes.data(), std::min(bytes.size(), sizeof header));
  if (std::memcmp(&header, image_magic.data(), std::min(bytes.size(), image_magic.size())) != 0) {
    return Error(ErrorCode::NOT_IMAGE, "These bytes are not a vs-xml image; XML text goes to parse");
  }
  if (bytes.size() < sizeof header) {
    return Error(ErrorCode::IMAGE_TRUNCATED, "The image is truncated: it ends within its header");
  }
  if (header.byte_order != byte_order_mark) {
    return Error(ErrorCode::IMAGE_BYTE_ORDER, "The image was written in another byte order");
  }
  if (header.version > format_version) {
    return Error(ErrorCode::IMAGE_VERSION, "The image has a newer format version; upgrade vs-xml to read it");
  }
  if (header.layout >= layouts.size() || header.sizes != layouts[header.layout].sizes)
    return Error(ErrorCode::IMAGE_LAYOUT, "The image has an unknown layout");
  if (header.layout != layout.id) {
    return Error(ErrorCode::IMAGE_LAYOUT,
                 "The image has another layout than this build, and so cannot be viewed in "
                 "place; load_copy and open convert it");
  }
  if (header.size > bytes.size()) {
    return Error(ErrorCode::IMAGE_TRUNCATED, "The image is truncated: it is shorter than its header says");
  }
  const bool known = header.version != 0 && header.content <= Content::ARCHIVE &&
                     header.mode >= Symbols::EXTERN_REL && header.mode <= Symbols::COMPRESS_CUSTOM &&
                     (header.flags & ~known_flags) == 0 &&
                     (header.mode == Symbols::EXTERN_REL || header.external_size == 0);
  if (!known) return damaged("its header holds an unknown configuration");
  const bool within = holds(header, header.cells, layout.cell_size) && holds(header, header.symbols, 1) &&
                      holds(header, header.names, layout.name_size) && header.names.size != 0 &&
                      holds(header, header.directory, sizeof(Entry)) &&
                      (header.content == Content::ARCHIVE || header.directory.size == sizeof(Entry));
  if (!within) return damaged("a section lies outside it");
  return header;
}

inline Error wrong_symbols() {
  return {ErrorCode::IMAGE_SYMBOLS, "These symbols are not the bytes that the image was made from"};
}

inline Status check_content(const Header& header, Content wanted) {
  if ((header.content == Content::ARCHIVE) == (wanted == Content::ARCHIVE)) return success;
  return Error(ErrorCode::IMAGE_CONTENT, wanted == Content::ARCHIVE
                                             ? "The image holds one document; load it as a document"
                                             : "The image holds an archive; load it as an archive");
}

inline Status check_external(const Header& header, std::string_view symbols) {
  if (header.external_size == symbols.size()) return success;
  if (symbols.empty()) {
    return Error(ErrorCode::IMAGE_SYMBOLS, "The image was saved without its strings; pass the bytes that it "
                                           "was made from as the symbols option");
  }
  return wrong_symbols();
}

/// Checks what can be checked in constant time.
inline Result<Image> view_image(std::span<const std::byte> bytes, std::string_view symbols, Content wanted) {
  const Result<Header> header = read_header(bytes);
  if (!header) return header.error();
  if (reinterpret_cast<std::uintptr_t>(bytes.data()) % image_alignment != 0) {
    return Error(ErrorCode::IMAGE_LAYOUT, "An image must start at an address that is a multiple of 8");
  }
  if (const Status suits = check_content(*header, wanted); !suits) return suits.error();
  if (const Status bound = check_external(*header, symbols); !bound) return bound.error();
  const Image image{reinterpret_cast<const Header*>(bytes.data()), symbols.data()};
  if (wanted != Content::ARCHIVE && !holds(*header, image.directory()[0]))
    return damaged("its directory leads outside it");
  return image;
}

} // namespace VS_XML_NS::detail

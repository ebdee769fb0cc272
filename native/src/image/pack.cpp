#include "image/pack.hpp"

#include "support/format.hpp"
#include "support/memory.hpp"

namespace VS_XML_NS::detail {
namespace {

/// Puts a section at `offset`, unless it is there, and moves `offset` past it and its zeroed padding.
template <class T> Section place(std::span<const T> items, std::byte* out, std::size_t& offset) {
  const Section section{offset, items.size_bytes()};
  if (!items.empty() && std::as_bytes(items).data() != out + offset) {
    std::memcpy(out + offset, items.data(), items.size_bytes());
  }
  const std::size_t end = offset + items.size_bytes();
  offset = aligned(end);
  std::memset(out + end, 0, offset - end);
  return section;
}

void pack_at(std::size_t places_offset, std::size_t symbols_offset, Header header, const Sections& sections,
             std::byte* out) {
  std::size_t offset = sizeof header;
  header.cells = place(sections.cells, out, offset);
  header.places = sections.places.empty() ? 0 : place(sections.places, out, places_offset).offset;
  offset = symbols_offset;
  header.symbols = place(sections.symbols, out, offset);
  header.names = place(sections.names, out, offset);
  header.directory = place(sections.directory, out, offset);
  header.size = offset;
  std::memcpy(out, &header, sizeof header);
}

std::size_t size_from_symbols(const Sections& sections) {
  return aligned(sections.symbols.size()) + aligned(sections.names.size_bytes()) + sections.directory.size_bytes();
}

std::size_t packed_places_offset(const Sections& sections) {
  return sizeof(Header) + aligned(sections.cells.size_bytes());
}
std::size_t packed_symbols_offset(const Sections& sections) {
  return packed_places_offset(sections) + sections.places.size();
}

std::size_t standing_symbols_offset(const Sections& sections, const std::byte* out) {
  return static_cast<std::size_t>(std::as_bytes(sections.symbols).data() - out);
}

} // namespace

std::size_t packed_size(const Sections& sections) {
  return packed_symbols_offset(sections) + size_from_symbols(sections);
}

void pack(Header header, const Sections& sections, std::byte* out) {
  pack_at(packed_places_offset(sections), packed_symbols_offset(sections), header, sections, out);
}

std::size_t size_around(const Sections& sections, const std::byte* out) {
  return standing_symbols_offset(sections, out) + size_from_symbols(sections);
}

void pack_around(Header header, const Sections& sections, std::byte* out) {
  const auto places_offset = static_cast<std::size_t>(sections.places.empty() ? 0 : sections.places.data() - out);
  pack_at(places_offset, standing_symbols_offset(sections, out), header, sections, out);
}

Result<Bytes> allocate_bytes(std::size_t size) {
  auto* block = static_cast<std::byte*>(allocate(size));
  if (block == nullptr) return out_of_memory();
  return Bytes({block, size}, release);
}

} // namespace VS_XML_NS::detail

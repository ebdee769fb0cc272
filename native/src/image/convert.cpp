#include "image/convert.hpp"

#include "image/seal.hpp"
#include "image/verify.hpp"
#include "support/format.hpp"
#include "support/pages.hpp"

namespace VS_XML_NS::detail {
namespace {

/// The bytes of each field of a cell or a name. No layout has padding between them.
using Widths = std::array<std::uint8_t, 5>;

constexpr Widths cell_widths(const Layout& layout) {
  const auto [link, size, count, tag] = layout.sizes;
  return {tag, count, link, size, count};
}

constexpr Widths name_widths(const Layout& layout) {
  const auto [link, size, count, tag] = layout.sizes;
  return {size, count, size, count, count};
}

/// Copies cells or names field by field. Returns false if a value does not fit its new width.
template <Widths From, Widths To> bool change_widths(std::span<const std::byte> items, std::byte* out) {
  std::uint64_t lost = 0;
  for (const std::byte* in = items.data(), *end = in + items.size(); in != end;) {
    for (std::size_t field = 0; field < From.size(); ++field) {
      std::uint64_t value = 0;
      std::memcpy(&value, in, From[field]);
      std::memcpy(out, &value, To[field]);
      lost |= value >> (8 * To[field]);
      in += From[field];
      out += To[field];
    }
  }
  return lost == 0;
}

} // namespace

bool has_other_layout(std::span<const std::byte> bytes) {
  constexpr std::size_t at = offsetof(Header, layout);
  return bytes.size() > at && bytes[at] == std::byte{other_layout.id};
}

Result<Image> convert_image(std::span<const std::byte> bytes, bool verifies, Destination& destination) {
  const bool converts = has_other_layout(bytes);
  const Layout& layout = converts ? other_layout : own_layout;
  const Result<Header> original = read_header(bytes, layout);
  if (!original) return original.error();
  if (const Status whole = verifies ? verify_checksum(*original, bytes) : success; !whole) return whole.error();

  Header header = *original;
  header.layout = own_layout.id;
  header.sizes = own_layout.sizes;
  header.places = 0;
  header.cells.size = header.cells.size / layout.cell_size * sizeof(Cell);
  header.names.size = header.names.size / layout.name_size * sizeof(Name);
  header.size = sizeof header;
  const auto sections = {&Header::cells, &Header::symbols, &Header::names, &Header::directory};
  for (const auto section : sections) {
    (header.*section).offset = header.size;
    header.size += ((header.*section).size + image_alignment - 1) / image_alignment * image_alignment;
  }
  const auto size = static_cast<std::size_t>(header.size);
  std::byte* const out = size == header.size ? destination.allocate(size) : nullptr;
  if (out == nullptr) return out_of_memory();
  prepare_pages(out, size);

  bool fits = true;
  for (const auto section : sections) {
    const Section from = (*original).*section;
    const auto items = bytes.subspan(static_cast<std::size_t>(from.offset), static_cast<std::size_t>(from.size));
    std::byte* const to = out + (header.*section).offset;
    if (converts && section == &Header::cells) {
      fits &= change_widths<cell_widths(other_layout), cell_widths(own_layout)>(items, to);
    } else if (converts && section == &Header::names) {
      fits &= change_widths<name_widths(other_layout), name_widths(own_layout)>(items, to);
    } else {
      std::ranges::copy(items, to);
    }
    const auto written = static_cast<std::size_t>((header.*section).size);
    std::fill(to + written, to + aligned(written), std::byte{0});
  }
  if (!fits) {
    return make_error(ErrorCode::LIMIT_LAYOUT,
                      "The image has a string or a count above {}, the most in this build's layout; a build with "
                      "layout 0 reads it",
                      {max_count});
  }
  if (!verifies) header.flags &= static_cast<std::uint8_t>(~sealed_flag);
  header.checksum = verifies ? image_checksum(header, {out, size}) : 0;
  std::memcpy(out, &header, sizeof header);
  return Image{reinterpret_cast<const Header*>(out)};
}

} // namespace VS_XML_NS::detail

#include "image/seal.hpp"

#include "image/checksum.hpp"
#include "support/pages.hpp"

namespace VS_XML_NS::detail {

std::uint64_t image_checksum(Header header, std::span<const std::byte> bytes) {
  header.checksum = 0;
  return checksum(bytes.subspan(sizeof header), checksum(std::as_bytes(std::span(&header, 1))));
}

std::uint64_t external_checksum(Image image) {
  const auto size = static_cast<std::size_t>(image.header->external_size);
  return size == 0 ? 0 : checksum({static_cast<const std::byte*>(image.external), size});
}

void seal_into(Image image, std::byte* out) {
  Header header = *image.header;
  header.flags |= sealed_flag;
  header.external_checksum = external_checksum(image);
  const Sections sections = Sections::of(image);
  prepare_pages(out, packed_size(sections));
  pack(header, sections, out);
  std::memcpy(&header, out, sizeof header);
  header.checksum = image_checksum(header, {out, packed_size(sections)});
  std::memcpy(out, &header, sizeof header);
}

} // namespace VS_XML_NS::detail

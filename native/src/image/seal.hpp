#pragma once

#include "image/pack.hpp"

namespace VS_XML_NS::detail {

/// The checksum of a whole image with this header, whatever the header's own field says.
std::uint64_t image_checksum(Header header, std::span<const std::byte> bytes);
std::uint64_t external_checksum(Image image);

/// Packs an image into `packed_size(Sections::of(image))` bytes, and fills in the checksums.
void seal_into(Image image, std::byte* out);

} // namespace VS_XML_NS::detail

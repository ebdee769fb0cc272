// Images of either layout, as images of this build's.
#pragma once

#include "assemble/destination.hpp"

namespace VS_XML_NS::detail {

/// Whether the bytes start like an image of the layout that this build does not have.
bool has_other_layout(std::span<const std::byte> bytes);

/// A copy in this build's layout, of bytes that may start anywhere. With `verifies`, the original's checksum is
/// checked and the copy gets its own. The copy's structure is as sound or unsound as the original's.
Result<Image> convert_image(std::span<const std::byte> bytes, bool verifies, Destination& destination);

} // namespace VS_XML_NS::detail

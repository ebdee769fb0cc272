#pragma once

#include "assemble/destination.hpp"

namespace VS_XML_NS::detail {

/// An image like that of `header` with only this document, at the same addresses, and only the names and strings
/// that it uses. The document's strings must be in its image.
Result<Image> isolate(const Header& header, const Arena& document, Destination& destination);

} // namespace VS_XML_NS::detail

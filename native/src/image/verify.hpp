#pragma once

#include <vs-xml/detail/image.hpp>

namespace VS_XML_NS::detail {

/// Checks every link and view of an image whose header is sound. The tests and fuzzers use it on all they build.
Status verify_structure(Image image);
/// The same without the order of the documents' names.
Status verify_cells(Image image);

/// Checks that `bytes` are the sealed image that this header, of any layout, was written for.
Status verify_checksum(const Header& header, std::span<const std::byte> bytes);

/// Checks the checksums and the structure of an image that came in `size` bytes.
Status verify(Image image, std::size_t size);

} // namespace VS_XML_NS::detail

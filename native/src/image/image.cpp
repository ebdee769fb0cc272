#include <vs-xml/image.hpp>

#include "image/convert.hpp"
#include "image/file.hpp"
#include "image/seal.hpp"
#include "image/verify.hpp"

namespace VS_XML_NS::detail {

Result<Bytes> seal_image(Image image) {
  if (image.header->mode == Symbols::EXTERN_ABS) {
    return Error(ErrorCode::IMAGE_SYMBOLS, "EXTERN_ABS strings are addresses in this process and cannot be saved; "
                                           "append the tree to a builder with another mode");
  }
  Result<Bytes> bytes = allocate_bytes(packed_size(Sections::of(image)));
  if (bytes) seal_into(image, writable(*bytes));
  return bytes;
}

Status save_image(Image image, const Path& path) {
  const Result<Bytes> bytes = seal_image(image);
  return bytes ? replace_file(path, *bytes) : bytes.error();
}

Result<Image> load_image(std::span<const std::byte> bytes, const LoadOptions& options, Content wanted) {
  Result<Image> image = view_image(bytes, options.symbols, wanted);
  if (!image || !options.verify) return image;
  const Status sound = verify(*image, bytes.size());
  return sound ? image : sound.error();
}

Result<OwnedImage> load_image_copy(std::span<const std::byte> bytes, const LoadOptions& options, Content wanted) {
  HeapDestination destination;
  const Result<Image> copy = convert_image(bytes, options.verify, destination);
  return destination.own(copy ? load_image(copy->bytes(), options, wanted) : copy);
}

Result<OwnedImage> open_image(const Path& path, const LoadOptions& options, Content wanted) {
  Result<Bytes> bytes = map_file(path);
  if (!bytes) return bytes.error();
  if (has_other_layout(*bytes)) return load_image_copy(*bytes, options, wanted);
  const Result<Image> image = load_image(*bytes, options, wanted);
  if (!image) return image.error();
  return OwnedImage{*image, std::move(*bytes)};
}

} // namespace VS_XML_NS::detail

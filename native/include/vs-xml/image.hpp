// Images: a tree, document or archive as bytes that can be stored, sent and used again without parsing.
#pragma once

#include <vs-xml/detail/language.hpp>
#if VS_XML_HAS_CXX20

#include <vs-xml/path.hpp>
#include <vs-xml/stored.hpp>

namespace VS_XML_NS {

struct LoadOptions {
  /// Checks the checksum and every link and view. Without it, loading takes constant time and trusts the bytes.
  bool verify = true;
  /// For `EXTERN_REL`: the buffer that the image was made from. It must outlive the result.
  std::string_view symbols{};
};

namespace detail {

VS_XML_API Result<Bytes> seal_image(Image image);
VS_XML_API Status save_image(Image image, const Path& path);
VS_XML_API Result<Image> load_image(std::span<const std::byte> bytes, const LoadOptions& options, Content wanted);
VS_XML_API Result<OwnedImage> load_image_copy(std::span<const std::byte> bytes, const LoadOptions& options,
                                              Content wanted);
VS_XML_API Result<OwnedImage> open_image(const Path& path, const LoadOptions& options, Content wanted);

} // namespace detail

/// A copy with its checksum. The same input and options give the same bytes.
template <class View> Result<Bytes> to_image(const View& view) { return detail::seal_image(view.image()); }

/// Replaces the file in one step, so that a crash or a full disk leaves the old one whole.
template <class View> Status save(const View& view, const Path& path) {
  return detail::save_image(view.image(), path);
}

/// Views an image in place. The bytes must start at a multiple of 8 and outlive the result.
template <class View = Document>
Result<View> load(std::span<const std::byte> bytes, const LoadOptions& options = {}) {
  const Result<detail::Image> image = detail::load_image(bytes, options, View::content);
  if (!image) return image.error();
  return View(*image);
}

/// The view would outlive its memory: keep the `Bytes` in a variable, or use `load_copy`.
template <class View = Document, detail::TemporaryBytes Input>
void load(Input&& bytes, const LoadOptions& options = {}) = delete;

/// Like `load`, but the result owns a copy. So the bytes may start anywhere, and have the other layout.
template <class View = Document>
Result<Stored<View>> load_copy(std::span<const std::byte> bytes, const LoadOptions& options = {}) {
  return detail::stored_as<View>(detail::load_image_copy(bytes, options, View::content));
}

/// Maps a file, for as long as the result lives. An image of the other layout is converted in memory.
template <class View = Document> Result<Stored<View>> open(const Path& path, const LoadOptions& options = {}) {
  return detail::stored_as<View>(detail::open_image(path, options, View::content));
}

} // namespace VS_XML_NS

#endif

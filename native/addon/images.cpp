#include <vs-xml/image.hpp>

#include "holding.hpp"
#include "image/file.hpp"
#include "image/isolate.hpp"
#include "image/seal.hpp"
#include "image/verify.hpp"
#include "memory.hpp"
#include "support/format.hpp"

namespace VS_XML_NS::addon {
namespace {

/// (...image, allocate) => bytes
Napi::Value seal(const Napi::CallbackInfo& call) {
  const ImageArgument source(call, 0);
  if (!source) return {};
  Napi::Value array;
  if (std::byte* const out = allocate_exactly(call[3], packed_size(Sections::of(source.image())), array))
    seal_into(source.image(), out);
  return array;
}

/// (...image, size, isArchive, verify)
Napi::Value check(const Napi::CallbackInfo& call) {
  const ImageArgument source(call, 0);
  if (!source) return {};
  const Status suits =
      check_content(*source.image().header, call[4].As<Napi::Boolean>() ? Content::ARCHIVE : Content::DOCUMENT);
  return finish(call.Env(),
                suits && call[5].As<Napi::Boolean>() ? verify(source.image(), size_of(call[3])) : suits);
}

/// (...node, allocate) => nothing, after allocating an image with only the node's document
Napi::Value isolate_document(const Napi::CallbackInfo& call) {
  const ImageArgument source(call, 0);
  const NodeArgument node(call, 0);
  ScriptDestination destination(call[5]);
  return node ? finish(call.Env(), isolate(*source.image().header, node.arena, destination)) : Napi::Value();
}

struct Mapping final : Holding {
  Bytes bytes;
  /// Where `bytes` moves in order to live for as long as the buffer's contents, which a transfer hands to another
  /// buffer. Their finalizer destroys it.
  Bytes* with_contents = nullptr;

  void drop() override { bytes = Bytes(); }
};

/// The mapping of a buffer that is not detached, if it has one.
Mapping* mapping_of(Napi::Value buffer) {
  bool is_detached = true;
  napi_is_detached_arraybuffer(buffer.Env(), buffer, &is_detached);
  return is_detached ? nullptr : static_cast<Mapping*>(Holding::of_buffer(buffer));
}

/// (path, maxBytes) => an external ArrayBuffer, or undefined where the runtime forbids those
Napi::Value map(const Napi::CallbackInfo& call) {
  const Napi::Env env = call.Env();
  Buffer<char> path;
  if (!read_string(call[0], path)) return fail(env, out_of_memory());
  Result<Bytes> mapped = map_file(path.data());
  if (!mapped) return fail(env, mapped.error());
  if (mapped->size() > size_of(call[1])) {
    return fail(env, make_error(ErrorCode::LIMIT_BYTES,
                                "The file has {} bytes, and a buffer of this runtime at most {}",
                                {mapped->size(), size_of(call[1])}));
  }
  Unique<Mapping> mapping = make<Mapping>();
  Unique<Bytes> with_contents = make<Bytes>();
  if (mapping == nullptr || with_contents == nullptr) return fail(env, out_of_memory());
  const std::size_t size = mapped->size();
  napi_value buffer = nullptr;
  const auto destroy = [](napi_env, void*, void* hint) { Destroy()(static_cast<Bytes*>(hint)); };
  if (napi_create_external_arraybuffer(env, writable(*mapped), size, destroy, with_contents.get(), &buffer) !=
      napi_ok)
    return {};
  mapping->with_contents = with_contents.release();
  mapping->bytes = std::move(*mapped);
  return Holding::tie_to_buffer({env, buffer}, std::move(mapping), size) ? Napi::Value(env, buffer)
                                                                         : Napi::Value();
}

/// (buffer): says that other code gets this buffer, and so may transfer its contents
Napi::Value expose(const Napi::CallbackInfo& call) {
  Mapping* const mapping = mapping_of(call[0]);
  if (mapping != nullptr && mapping->bytes.size() != 0) *mapping->with_contents = std::move(mapping->bytes);
  return {};
}

/// (buffer): detaches it, and unmaps it at once if it is a mapping
Napi::Value unmap(const Napi::CallbackInfo& call) {
  Mapping* const mapping = mapping_of(call[0]);
  // Detaching may run the finalizer of the contents, so the bytes leave them first.
  if (mapping != nullptr && mapping->bytes.size() == 0) mapping->bytes = std::move(*mapping->with_contents);
  if (napi_detach_arraybuffer(call.Env(), call[0]) != napi_ok) return expose(call);
  if (mapping != nullptr) mapping->drop();
  return {};
}

} // namespace

void define_images(Napi::Object exports) {
  define<seal>(exports, "seal");
  define<check>(exports, "check");
  define<isolate_document>(exports, "isolate");
  define<map>(exports, "map");
  define<expose>(exports, "expose");
  define<unmap>(exports, "unmap");
}

} // namespace VS_XML_NS::addon

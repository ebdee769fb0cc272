#include <vs-xml/image.hpp>

#include "image/file.hpp"
#include "image/seal.hpp"
#include "image/verify.hpp"
#include "memory.hpp"
#include "support/format.hpp"
#include "task.hpp"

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
  Unique<Bytes> owner = make<Bytes>(std::move(*mapped));
  if (owner == nullptr) return fail(env, out_of_memory());
  napi_value buffer = nullptr;
  const auto unmap = [](napi_env, void*, void* hint) { Destroy()(static_cast<Bytes*>(hint)); };
  if (napi_create_external_arraybuffer(env, writable(*owner), owner->size(), unmap, owner.get(), &buffer) !=
      napi_ok)
    return {};
  napi_wrap(env, buffer, owner.release(), nullptr, nullptr, nullptr);
  return {env, buffer};
}

/// (buffer): detaches it, and unmaps it at once if it is a mapping; its finalizer would wait for the event loop
Napi::Value unmap(const Napi::CallbackInfo& call) {
  const Napi::Env env = call.Env();
  bool was_detached = false;
  void* owner = nullptr;
  if (napi_is_detached_arraybuffer(env, call[0], &was_detached) != napi_ok || was_detached) return {};
  // Detaching may run the finalizer, so the mapping leaves its owner first.
  Bytes mapping = napi_unwrap(env, call[0], &owner) == napi_ok ? std::move(*static_cast<Bytes*>(owner)) : Bytes();
  if (napi_detach_arraybuffer(env, call[0]) != napi_ok && owner != nullptr)
    *static_cast<Bytes*>(owner) = std::move(mapping);
  return {};
}

struct FileWrite {
  HeldArray content;
  Buffer<char> path{};
  Status status = success;

  void execute() { status = replace_file(path.data(), std::as_bytes(std::span(content.bytes))); }
  [[nodiscard]] Napi::Value complete(Napi::Env env) const { return finish(env, status); }
};

/// (path, bytes) => a promise; nothing else may hold these bytes
Napi::Value write_file(const Napi::CallbackInfo& call) {
  Unique<FileWrite> work = make<FileWrite>(FileWrite{HeldArray(call[1])});
  if (work == nullptr || !read_string(call[0], work->path)) return fail(call.Env(), out_of_memory());

  return Task<FileWrite>::start(call.Env(), std::move(work), "vs-xml:save");
}

} // namespace

void define_images(Napi::Object exports) {
  define<seal>(exports, "seal");
  define<check>(exports, "check");
  define<map>(exports, "map");
  define<unmap>(exports, "unmap");
  define<write_file>(exports, "writeFile");
}

} // namespace VS_XML_NS::addon

// What every function of the addon needs. lib/native/addon.ts describes the functions and has checked their
// arguments.
#pragma once

#define NAPI_VERSION 8
#define NAPI_DISABLE_CPP_EXCEPTIONS
// A worker that is being terminated cannot be thrown at; that must not end the process.
#define NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS
#include <napi.h>

#include <vs-xml/detail/image.hpp>

#include "support/buffer.hpp"

namespace VS_XML_NS::addon {

using namespace detail;

/// An error as a plain object, which TypeScript turns into an XmlError.
Napi::Value to_value(Napi::Env env, const Error& error);
/// Throws `error`, unless JavaScript has thrown already.
Napi::Value fail(Napi::Env env, const Error& error);
template <class T> Napi::Value finish(Napi::Env env, const Result<T>& result) {
  return result ? Napi::Value() : fail(env, result.error());
}

Napi::Value to_value(Napi::Env env, std::string_view text);
/// The bytes of a Uint8Array; none for any other value.
std::string_view bytes_of(Napi::Value value);
std::size_t size_of(Napi::Value value);
/// A string as UTF-8, with a NUL after it.
bool read_string(Napi::Value value, Buffer<char>& text);

/// The arguments (bytes, offset, symbols) from `first` on. JavaScript can write to these bytes at any time,
/// so the header is copied before it is checked, and from there on only `Arena` reads them.
class ImageArgument {
public:
  ImageArgument(const Napi::CallbackInfo& call, std::size_t first);
  ImageArgument(const ImageArgument&) = delete;
  ImageArgument& operator=(const ImageArgument&) = delete;

  /// False after it has thrown.
  explicit operator bool() const { return image_.header != nullptr; }
  [[nodiscard]] Image image() const { return image_; }

private:
  Header header_{};
  Image image_;
};

/// The arguments (bytes, offset, symbols, entry, address) from `first` on.
struct NodeArgument {
  NodeArgument(const Napi::CallbackInfo& call, std::size_t first);
  explicit operator bool() const { return address != no_node; }

  Arena arena;
  Address address = no_node;
};

/// Native objects that JavaScript holds, and that the garbage collector releases.
template <class T> Napi::Value wrap(Napi::Env env, Unique<T> object) {
  napi_value value = nullptr;
  const auto destroy = [](napi_env, void* data, void*) { Destroy()(static_cast<T*>(data)); };
  if (object == nullptr || napi_create_external(env, object.get(), destroy, nullptr, &value) != napi_ok) {
    return fail(env, {ErrorCode::OUT_OF_MEMORY, "Out of memory"});
  }
  static_cast<void>(object.release());
  return {env, value};
}

template <class T> T& unwrap(Napi::Value value) { return *value.As<Napi::External<T>>().Data(); }

/// Defines a property. Assigning it would heed a setter, or a read-only property, of `Object.prototype`.
void put(Napi::Object object, const char* name, napi_value value);

template <Napi::Function::Callback Function> void define(Napi::Object exports, const char* name) {
  put(exports, name, Napi::Function::New<Function>(exports.Env(), name));
}

inline constexpr std::size_t xpath_slots = 512;

void define_querying(Napi::Object exports);
void define_streaming(Napi::Object exports);
void define_async_parsing(Napi::Object exports);
void define_layout(Napi::Object exports);
void define_parsing(Napi::Object exports);
void define_building(Napi::Object exports);
void define_images(Napi::Object exports);

} // namespace VS_XML_NS::addon

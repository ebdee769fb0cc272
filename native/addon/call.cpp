#include "call.hpp"

#include <climits>

#include "support/characters.hpp"

namespace VS_XML_NS::addon {

Napi::Value to_value(Napi::Env env, std::string_view text) {
  napi_value value = nullptr;
  const auto create = is_ascii(text) ? napi_create_string_latin1 : napi_create_string_utf8;
  if (text.size() > INT_MAX || create(env, text.empty() ? "" : text.data(), text.size(), &value) != napi_ok) {
    napi_throw_range_error(env, "ERR_STRING_TOO_LONG", "The result is longer than a JavaScript string can be");
  }
  return {env, value};
}

void put(Napi::Object object, const char* name, napi_value value) {
  const napi_property_descriptor property{
      name, nullptr, nullptr, nullptr, nullptr, value, napi_default_jsproperty, nullptr};
  napi_define_properties(object.Env(), object, 1, &property);
}

Napi::Value to_value(Napi::Env env, const Error& error) {
  napi_value object = nullptr;
  napi_create_object(env, &object);
  const auto set = [&](const char* name, napi_value value) { put({env, object}, name, value); };
  set("xmlCode", to_value(env, to_string(error.code())));
  set("message", to_value(env, error.message()));
  set("excerpt", to_value(env, error.excerpt()));
  set("line", Napi::Number::New(env, static_cast<double>(error.position().line)));
  set("column", Napi::Number::New(env, static_cast<double>(error.position().column)));
  set("offset", Napi::Number::New(env, static_cast<double>(error.position().offset)));
  return {env, object};
}

Napi::Value fail(Napi::Env env, const Error& error) {
  if (!env.IsExceptionPending()) napi_throw(env, to_value(env, error));
  return {};
}

std::string_view bytes_of(Napi::Value value) {
  void* data = nullptr;
  std::size_t size = 0;
  const napi_status status = napi_get_typedarray_info(value.Env(), value, nullptr, &size, &data, nullptr, nullptr);
  return status != napi_ok || data == nullptr ? "" : std::string_view(static_cast<const char*>(data), size);
}

std::size_t size_of(Napi::Value value) {
  std::int64_t number = 0;
  napi_get_value_int64(value.Env(), value, &number);
  return static_cast<std::size_t>(std::max<std::int64_t>(number, 0));
}

bool read_string(Napi::Value value, Buffer<char>& text) {
  std::size_t size = 0;
  text.clear();
  napi_get_value_string_utf8(value.Env(), value, nullptr, 0, &size);
  if (!text.reserve(size + 1)) return false;
  napi_get_value_string_utf8(value.Env(), value, text.data(), size + 1, &size);
  text.truncate(size);
  *text.end() = '\0';
  return true;
}

ImageArgument::ImageArgument(const Napi::CallbackInfo& call, std::size_t first) {
  std::string_view bytes = bytes_of(call[first]);
  bytes.remove_prefix(std::min(size_of(call[first + 1]), bytes.size()));
  const std::string_view symbols = bytes_of(call[first + 2]);
  const Result<Header> header = read_header(std::as_bytes(std::span(bytes)));
  const Status bound = header ? check_external(*header, symbols) : header.error();
  if (!bound) {
    fail(call.Env(), bound.error());
    return;
  }
  header_ = *header;
  image_ = {&header_, symbols.data(), reinterpret_cast<const std::byte*>(bytes.data())};
}

NodeArgument::NodeArgument(const Napi::CallbackInfo& call, std::size_t first) {
  const ImageArgument argument(call, first);
  if (!argument) return;
  const Image image = argument.image();
  const std::size_t index = size_of(call[first + 3]);
  const Entry entry = index < image.directory().size() ? image.directory()[index] : Entry{};
  const std::size_t node = size_of(call[first + 4]);
  if (!holds(*image.header, entry) || node >= entry.record_count) {
    fail(call.Env(), damaged("its directory leads outside it"));
    return;
  }
  arena = image.arena(entry);
  address = static_cast<Address>(node);
}

} // namespace VS_XML_NS::addon

// An addon that reads a document which JavaScript parsed: no copy, and nothing of vs-xml to link.
#include <node_api.h>
#include <vs-xml/document.hpp>

namespace {

/// (bytes, name) => how many elements have this name
napi_value count(napi_env env, napi_callback_info call) {
  std::size_t argument_count = 2;
  napi_value arguments[2];
  void* bytes = nullptr;
  std::size_t size = 0;
  char name[256];
  if (napi_get_cb_info(env, call, &argument_count, arguments, nullptr, nullptr) != napi_ok ||
      napi_get_typedarray_info(env, arguments[0], nullptr, &size, &bytes, nullptr, nullptr) != napi_ok ||
      napi_get_value_string_utf8(env, arguments[1], name, sizeof name, nullptr) != napi_ok) {
    napi_throw_type_error(env, nullptr, "Expected the bytes of a document and a name");
    return nullptr;
  }

  const auto document = xml::Document::view({static_cast<const std::byte*>(bytes), size});
  if (!document) {
    napi_throw_error(env, std::string(to_string(document.error().code())).c_str(),
                     std::string(document.error().message()).c_str());
    return nullptr;
  }
  const auto found = std::ranges::count_if(document->node().descendants(), [&](xml::Node node) {
    return node.kind() == xml::Kind::ELEMENT && node.has_name(name);
  });
  napi_value result = nullptr;
  napi_create_int64(env, found, &result);
  return result;
}

} // namespace

NAPI_MODULE_INIT() {
  napi_value function = nullptr;
  napi_create_function(env, "count", NAPI_AUTO_LENGTH, count, nullptr, &function);
  napi_set_named_property(env, exports, "count", function);
  return exports;
}

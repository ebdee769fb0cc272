#include "settings.hpp"

#include "support/format.hpp"

namespace VS_XML_NS::addon {

Setup read_setup(Napi::Value switches) {
  const std::size_t bits = size_of(switches);
  Setup setup;
  setup.config = {std::clamp(static_cast<Symbols>(bits & MODE_MASK), Symbols::EXTERN_REL, Symbols::COMPRESS_ALL),
                  (bits & RAW_STRINGS) != 0, (bits & NO_COMMENTS) == 0, (bits & NO_INSTRUCTIONS) == 0};
  setup.namespaces = (bits & NO_NAMESPACES) == 0;
  return setup;
}

bool read_map(Napi::Value pairs, Map<std::string>& map) {
  const auto array = pairs.As<Napi::Array>();
  Buffer<char> key;
  Buffer<char> value;
  for (std::uint32_t index = 0, size = pairs.IsArray() ? array.Length() : 0; index < size; index += 2) {
    if (!read_string(array.Get(index), key) || !read_string(array.Get(index + 1), value)) return false;
    map.emplace(key.view(), value.view());
  }
  return true;
}

bool Settings::read(Napi::Value switches, Napi::Value details) {
  const std::size_t bits = size_of(switches);
  setup = read_setup(switches);
  options.namespaces = setup.namespaces;
  options.lenient = (bits & LENIENT) != 0;
  if ((bits & IS_UTF8) != 0) options.encoding = "UTF-8";
  if (details.IsUndefined()) return true;

  const auto object = details.As<Napi::Object>();
  const auto read_limit = [&](const char* name, auto& limit) {
    if (const Napi::Value value = object.Get(name); value.IsNumber()) limit = size_of(value);
  };
  read_limit("maxBytes", options.limits.max_bytes);
  read_limit("maxRecordBytes", options.limits.max_record_bytes);
  read_limit("maxDepth", options.limits.max_depth);
  read_limit("maxEntityExpansion", options.limits.max_entity_expansion);
  options.entities = &entities_.emplace();
  if (!read_map(object.Get("entities"), *entities_) || !read_string(object.Get("encoding"), encoding_)) {
    fail(details.Env(), out_of_memory());
    return false;
  }
  if (options.encoding.empty()) options.encoding = encoding_.view();
  return !details.Env().IsExceptionPending();
}

} // namespace VS_XML_NS::addon

#include "settings.hpp"

#include "text.hpp"

namespace VS_XML_NS::bridge {

Setup setup_of(std::size_t switches) {
  const auto mode =
      std::clamp(static_cast<Symbols>(switches & MODE_MASK), Symbols::EXTERN_REL, Symbols::COMPRESS_ALL);
  return {{mode, (switches & RAW_STRINGS) != 0, (switches & NO_COMMENTS) == 0, (switches & NO_INSTRUCTIONS) == 0},
          (switches & NO_NAMESPACES) == 0};
}

bool Settings::read(Call& call, std::size_t first) {
  switches = call.size(call[first]);
  setup = setup_of(switches);
  options.namespaces = setup.namespaces;
  options.lenient = (switches & LENIENT) != 0;
  if ((switches & IS_UTF8) != 0) options.encoding = "UTF-8";
  if (call.count <= first + 1) return true;

  if (options.encoding.empty()) {
    if (!append_utf8(call, call[first + 1], encoding_)) return false;
    options.encoding = encoding_.view();
  }
  const auto read_limit = [&](std::size_t index, auto& limit) {
    if (const double value = call.number(call[first + index]); value >= 0)
      limit = static_cast<std::uint64_t>(value);
  };
  read_limit(3, options.limits.max_bytes);
  read_limit(4, options.limits.max_depth);
  read_limit(5, options.limits.max_entity_expansion);
  read_limit(6, options.limits.max_record_bytes);
  const ScriptType type = call.type_of(call[first + 2]);
  if (type == ScriptType::FUNCTION) find_entity = call[first + 2];
  return type != ScriptType::OBJECT || read_entities(call, call[first + 2]);
}

bool Settings::read_entities(Call& call, ScriptValue list) {
  Map<std::string>& entities = entities_.emplace();
  options.entities = &entities;
  Buffer<char> both;
  for (std::size_t index = 0, size = call.length(list); index < size; index += 2) {
    both.clear();
    if (!append_utf8(call, call.item(list, index), both)) return false;
    const std::size_t name_size = both.size();
    if (!append_utf8(call, call.item(list, index + 1), both)) return false;
    entities.emplace(both.view().substr(0, name_size), both.view().substr(name_size));
  }
  return true;
}

std::optional<std::string_view> ScriptEntities::find(std::string_view name) {
  const std::uint32_t hash = hash_bytes(name);
  if (const Answer* known = answers_.find(hash, [&](const Answer& answer) { return answer.name == name; }))
    return known->is_defined ? std::optional(known->text) : std::nullopt;
  if (call_.has_thrown()) return std::nullopt;
  const ScriptValue given = call_.invoke(function_, call_.make_string(name));
  const auto text = call_.type_of(given) == ScriptType::ABSENT ? std::nullopt : keep_utf8(call_, given, texts_);
  const auto key = texts_.copy(name);
  if (!key || !answers_.insert(hash, {*key, text.value_or(""), text.has_value()})) call_.fail(out_of_memory());
  return text;
}

} // namespace VS_XML_NS::bridge

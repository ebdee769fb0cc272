#pragma once

#include "call.hpp"
#include "parse/entities.hpp"

namespace VS_XML_NS::bridge {

/// The common options cross as one number: these bits, and the symbol mode below them.
enum Switch : std::uint16_t {
  MODE_MASK = 0x07,
  NO_COMMENTS = 0x08,
  NO_INSTRUCTIONS = 0x10,
  RAW_STRINGS = 0x20,
  NO_NAMESPACES = 0x40,
  LENIENT = 0x80,
  IS_UTF8 = 0x100,
  /// The input is a text, and not bytes.
  IS_TEXT = 0x200,
};

Setup setup_of(std::size_t switches);

/// The options of a parse, from the last arguments of a call.
class Settings {
public:
  Settings() = default;
  Settings(const Settings&) = delete;
  Settings& operator=(const Settings&) = delete;

  /// False after it has thrown.
  bool read(Call& call, std::size_t first);

  std::size_t switches = 0;
  Setup setup;
  ParseOptions options;
  /// The function that gives the text of an entity, if the entities are not a list.
  ScriptValue find_entity = nullptr;

private:
  bool read_entities(Call& call, ScriptValue list);

  Buffer<char> encoding_;
  std::optional<Map<std::string>> entities_;
};

/// Asks JavaScript for each entity that a document uses, once. So a parse pays nothing for the size of the
/// caller's table, and sees every change to it.
class ScriptEntities final : public EntitySource {
public:
  ScriptEntities(Call& call, ScriptValue function) : call_(call), function_(function) {}

  std::optional<std::string_view> find(std::string_view name) override;

private:
  struct Answer {
    std::string_view name;
    std::string_view text;
    bool is_defined;
  };

  Call& call_;
  ScriptValue function_;
  Region texts_;
  HashIndex<Answer> answers_;
};

} // namespace VS_XML_NS::bridge

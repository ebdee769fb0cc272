#pragma once

#include <vs-xml/options.hpp>

#include "call.hpp"

namespace VS_XML_NS::addon {

/// The common options cross as one number: these bits, and the symbol mode below them.
enum Switch : std::uint16_t {
  MODE_MASK = 0x07,
  NO_COMMENTS = 0x08,
  NO_INSTRUCTIONS = 0x10,
  RAW_STRINGS = 0x20,
  NO_NAMESPACES = 0x40,
  LENIENT = 0x80,
  IS_UTF8 = 0x100
};

Setup read_setup(Napi::Value switches);

/// An array of keys and values, by turns.
bool read_map(Napi::Value pairs, Map<std::string>& map);

/// The arguments (switches, details).
class Settings {
public:
  Settings() = default;
  Settings(const Settings&) = delete;
  Settings& operator=(const Settings&) = delete;

  /// False after it has thrown.
  bool read(Napi::Value switches, Napi::Value details);

  Setup setup;
  ParseOptions options;

private:
  Buffer<char> encoding_;
  std::optional<Map<std::string>> entities_;
};

} // namespace VS_XML_NS::addon

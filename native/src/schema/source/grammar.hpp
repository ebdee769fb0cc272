// What the schema for schemas allows in each tag.
#pragma once

#include "schema/source/tag.hpp"

namespace VS_XML_NS::detail::xsd {

/// A run of children.
struct Slot {
  TagNames names;
  bool is_required = false;
  bool repeats = false;
};

struct TagRule {
  TagNames names;
  /// Where it applies; empty for anywhere else.
  TagNames parents;
  SettingNames required;
  /// Besides `id`.
  SettingNames optional;
  /// In order, after an annotation.
  Slot slots[4];
};

/// For a tag whose name and settings are known.
const TagRule& rule_for(const Tag& tag);

/// Checks the text of a setting, and works out its number. False after it has set the pool's failure.
bool read_setting(Pool& pool, const Tag& tag, Setting& setting);

} // namespace VS_XML_NS::detail::xsd

// The regular expressions of XML Schema 1.0, part 2, appendix F, as trees.
#pragma once

#include "schema/patterns/character_set.hpp"

namespace VS_XML_NS::detail::xsd {

struct Expression {
  enum Kind : std::uint8_t { CHARACTER, SEQUENCE, CHOICE };
  static constexpr std::uint64_t endless = UINT64_MAX;

  Kind kind;
  const CharacterSet* set;
  List<const Expression*> parts;
  /// How often it repeats.
  std::uint64_t min = 1;
  std::uint64_t max = 1;
};

/// Null after it has set the pool's failure.
const Expression* read_expression(Pool& pool, std::string_view source);

} // namespace VS_XML_NS::detail::xsd

#include "schema/components.hpp"

namespace VS_XML_NS::detail::xsd {

// Type Derivation OK (Complex) and (Simple)
bool is_derived(const Type& type, const Type& base, std::uint8_t blocked) {
  for (const Type* step = &type; step != nullptr; step = step->base) {
    if (step == &base) return true;
    if ((step->derivation & blocked) != 0) break;
  }
  if (!base.is_simple() || (blocked & BY_RESTRICTION) != 0) return false;
  return std::ranges::any_of(base.value_type->members,
                             [&](const SimpleType* member) { return is_derived(type, *member, blocked); });
}

} // namespace VS_XML_NS::detail::xsd

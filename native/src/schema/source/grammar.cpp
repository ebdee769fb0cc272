#include "schema/source/grammar.hpp"

#include "schema/components.hpp"
#include "support/characters.hpp"

namespace VS_XML_NS::detail::xsd {
namespace {

constexpr Slot one(TagNames names) { return {names, true, false}; }
constexpr Slot maybe(TagNames names) { return {names, false, false}; }
constexpr Slot many(TagNames names) { return {names, false, true}; }
constexpr Slot some(TagNames names) { return {names, true, true}; }

constexpr TagNames top_level = "schema redefine";
constexpr Slot attribute_slot = many("attribute attributeGroup");
constexpr Slot wildcard_slot = maybe("anyAttribute");
constexpr Slot content_slot = maybe("simpleContent complexContent group all choice sequence");
constexpr Slot particle_slot = many("element group choice sequence any");
constexpr Slot type_slot = maybe("simpleType complexType");
constexpr Slot constraint_slot = many("unique key keyref");

// clang-format off
/// The first rule that suits a tag is its rule. One that requires `ref` suits only a tag that has it, if another follows.
constexpr TagRule tag_rules[] = {
    {"element", "schema", "name", "type default fixed nillable block final abstract substitutionGroup", {type_slot, constraint_slot}},
    {"element", "", "ref", "minOccurs maxOccurs", {}},
    {"element", "", "name", "type default fixed nillable block form minOccurs maxOccurs", {type_slot, constraint_slot}},
    {"annotation", "", "", "", {many("appinfo documentation")}},
    {"appinfo documentation", "", "", "source", {}},
    {"pattern enumeration", "", "value", "", {}},
    {facet_tags, "", "value", "fixed", {}},
    {"attribute", "schema", "name", "type default fixed", {maybe("simpleType")}},
    {"attribute", "", "ref", "use default fixed", {}},
    {"attribute", "", "name", "type use default fixed form", {maybe("simpleType")}},
    {"complexType", top_level, "name", "mixed abstract block final", {content_slot, attribute_slot, wildcard_slot}},
    {"complexType", "", "", "mixed", {content_slot, attribute_slot, wildcard_slot}},
    {"simpleContent", "", "", "", {one("restriction extension")}},
    {"complexContent", "", "", "mixed", {one("restriction extension")}},
    {"simpleType", top_level, "name", "final", {one("restriction list union")}},
    {"simpleType", "", "", "", {one("restriction list union")}},
    {"restriction", "simpleType", "", "base", {maybe("simpleType"), many(facet_tags)}},
    {"restriction", "simpleContent", "base", "", {maybe("simpleType"), many(facet_tags), attribute_slot, wildcard_slot}},
    {"extension", "simpleContent", "base", "", {attribute_slot, wildcard_slot}},
    {"restriction extension", "", "base", "", {maybe("group all choice sequence"), attribute_slot, wildcard_slot}},
    {"list", "", "", "itemType", {maybe("simpleType")}},
    {"union", "", "", "memberTypes", {many("simpleType")}},
    {"choice sequence", "group", "", "", {particle_slot}},
    {"choice sequence", "", "", "minOccurs maxOccurs", {particle_slot}},
    {"all", "group", "", "", {many("element")}},
    {"all", "", "", "minOccurs maxOccurs", {many("element")}},
    {"group", top_level, "name", "", {one("all choice sequence")}},
    {"group", "", "ref", "minOccurs maxOccurs", {}},
    {"attributeGroup", top_level, "name", "", {attribute_slot, wildcard_slot}},
    {"attributeGroup", "", "ref", "", {}},
    {"any", "", "", "namespace processContents minOccurs maxOccurs", {}},
    {"anyAttribute", "", "", "namespace processContents", {}},
    {"unique key", "", "name", "", {one("selector"), some("field")}},
    {"keyref", "", "name refer", "", {one("selector"), some("field")}},
    {"selector field", "", "xpath", "", {}},
    {"notation", "", "name", "public system", {}},
    {"include", "", "schemaLocation", "", {}},
    {"import", "", "", "namespace schemaLocation", {}},
    {"redefine", "", "schemaLocation", "", {many("annotation simpleType complexType group attributeGroup")}},
    {"schema", "", "", "targetNamespace version elementFormDefault attributeFormDefault blockDefault finalDefault",
     {many("include import redefine annotation"), many(definition_tags | "annotation")}},
};
// clang-format on

std::optional<std::uint64_t> keyword_number(std::string_view text, std::string_view keywords) {
  for (std::uint64_t number = 0; !keywords.empty(); ++number) {
    if (take_word(keywords) == text) return number;
  }
  return std::nullopt;
}

std::optional<std::uint64_t> derivations_of(std::string_view text, std::uint64_t allowed) {
  if (text == "#all") return 0xFF;
  std::uint64_t set = 0;
  while (!text.empty()) {
    const auto number = keyword_number(take_word(text), "extension restriction substitution list union");
    if (!number || (bits(*number) & allowed) == 0) return std::nullopt;
    set |= bits(*number);
  }
  return set;
}

std::uint64_t allowed_derivations(const Tag& tag, bool is_block) {
  if (tag.is("simpleType")) return BY_RESTRICTION | BY_LIST | BY_UNION;
  if (is_block && !tag.is("complexType")) return BY_EXTENSION | BY_RESTRICTION | BY_SUBSTITUTION;
  return BY_EXTENSION | BY_RESTRICTION | (tag.is("schema") ? BY_LIST | BY_UNION : 0);
}

std::optional<std::uint64_t> read_count(std::string_view text) {
  SimpleValue value;
  if (!has_form(text, Form::INTEGER) || !read_decimal(text, value) || value.is_negative) return std::nullopt;
  return count_of(value.whole);
}

} // namespace

const TagRule& rule_for(const Tag& tag) {
  return *std::ranges::find_if(tag_rules, [&](const TagRule& rule) {
    if (!tag.is(rule.names)) return false;
    if (rule.parents) return tag.parent->is(rule.parents);
    return !(rule.required & "ref") || !tag.is("element attribute") || tag.has("ref");
  });
}

bool read_setting(Pool& pool, const Tag& tag, Setting& setting) {
  const auto is = [&](SettingNames names) { return static_cast<bool>(setting.name & names); };
  const bool is_of_users_type =
      is("default") || (is("fixed") && !tag.is(facet_tags)) || (is("value") && tag.is("pattern enumeration"));
  if (is_of_users_type) return true;
  const std::string_view text = setting.text = trimmed(setting.text);
  const auto expect = [&](std::optional<std::uint64_t> number, std::string_view wanted) {
    setting.number = number.value_or(0);
    return number || pool.refuse(tag, "{}=\"{}\" is not allowed on <{}>; expected {}",
                                 {setting.name.spelling(), Quoted{text}, tag.name.spelling(), wanted});
  };
  const auto require = [&](bool is_met, std::string_view wanted) {
    return is_met || expect(std::nullopt, wanted);
  };

  if (is("name id")) return require(is_local_name(text), "a name without a prefix");
  if (is("type ref base itemType substitutionGroup refer"))
    return require(read_prefixed_name(text).has_value(), "one name");
  if (is("maxOccurs")) return expect(text == "unbounded" ? unbounded : read_count(text), "a count or unbounded");
  if (is("minOccurs") || (is("value") && tag.is("length minLength maxLength totalDigits fractionDigits")))
    return expect(read_count(text), "a count");
  if (is("value") && tag.is("whiteSpace"))
    return expect(keyword_number(text, "preserve replace collapse"), "preserve, replace or collapse");
  if (is("abstract mixed nillable fixed")) return expect(read_boolean(text), "true or false");
  if (is("form elementFormDefault attributeFormDefault"))
    return expect(keyword_number(text, "unqualified qualified"), "qualified or unqualified");
  if (is("use"))
    return expect(keyword_number(text, "optional required prohibited"), "optional, required or prohibited");
  if (is("processContents")) return expect(keyword_number(text, "skip lax strict"), "strict, lax or skip");
  if (is("block final blockDefault finalDefault")) {
    return expect(derivations_of(text, allowed_derivations(tag, is("block blockDefault"))),
                  "#all or the derivations that apply there");
  }
  if (is("targetNamespace") || (is("namespace") && tag.is("import")))
    return require(!text.empty() && is_uri(text), "a URI; for no namespace, leave it out");
  return !is("source system schemaLocation") || require(is_uri(text), "a URI");
}

} // namespace VS_XML_NS::detail::xsd

#include "schema/validate/references.hpp"

#include "support/characters.hpp"

namespace VS_XML_NS::detail::xsd {
namespace {

/// Takes the next name of a DTD that has been checked, and passes over literals, comments and instructions.
std::string_view take_dtd_word(std::string_view& rest) {
  while (!rest.empty()) {
    const std::size_t length = token_length(rest);
    if (length != 0) return std::exchange(rest, rest.substr(length)).substr(0, length);
    const std::string_view close = rest.starts_with("<!--") ? "-->"
                                   : rest.starts_with("<?") ? "?>"
                                                            : rest.substr(0, is_quote(rest[0]) ? 1 : 0);
    const std::size_t end = rest.find(close, close == "-->" ? 4 : 1);
    rest = end == std::string_view::npos ? "" : rest.substr(end + close.size());
  }
  return "";
}

} // namespace

void References::add(Address node, std::span<const ValueChecker::Token> tokens) {
  for (const auto& [role, text] : tokens) {
    if (role == Role::ID) {
      if (!ids_.add(text, failure_))
        report_.add(IssueCode::DUPLICATE_ID, node, "The ID \"{}\" is used twice", {Quoted{text}});
    } else if (role == Role::ENTITY) {
      if (!is_unparsed_entity(text))
        report_.add(IssueCode::UNKNOWN_REFERENCE, node, "\"{}\" is not an unparsed entity of the DTD",
                    {Quoted{text}});
    } else if (!ids_.has(text)) {
      const std::optional<std::string_view> copy = texts_.copy(text);
      failure_.allocated(copy && waiting_.push({node, *copy}));
    }
  }
}

void References::finish() {
  for (const auto& [node, text] : waiting_) {
    if (!ids_.has(text) && !report_.is_in_doubt(text))
      report_.add(IssueCode::UNKNOWN_REFERENCE, node, "No element has the ID \"{}\"", {Quoted{text}});
  }
}

// '<!ENTITY' Name ('SYSTEM' | 'PUBLIC') literals 'NDATA' Name '>'
bool References::is_unparsed_entity(std::string_view name) {
  if (!std::exchange(has_read_entities_, true)) {
    // An external DTD is never opened, and may declare any name.
    has_external_dtd_ = arena_.property(Property::SYSTEM_ID).has_value();
    std::string_view words[4];
    for (std::string_view rest = arena_.property(Property::INTERNAL_SUBSET).value_or(""); !rest.empty();) {
      std::shift_left(std::begin(words), std::end(words), 1);
      words[3] = take_dtd_word(rest);
      if (words[0] == "ENTITY" && words[3] == "NDATA") entities_.add(words[1], failure_);
    }
  }
  return has_external_dtd_ || entities_.has(name);
}

} // namespace VS_XML_NS::detail::xsd

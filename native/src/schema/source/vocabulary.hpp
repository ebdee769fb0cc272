// The names of the elements and attributes that schema documents are made of.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string_view>

#include <vs-xml/config.hpp>

namespace VS_XML_NS::detail::xsd {

/// The facets come first, in the order of `Facet`.
struct TagSpellings {
  static constexpr std::string_view all[] = {"length",        "minLength",      "maxLength",
                                             "totalDigits",   "fractionDigits", "minInclusive",
                                             "minExclusive",  "maxInclusive",   "maxExclusive",
                                             "whiteSpace",    "pattern",        "enumeration",
                                             "element",       "annotation",     "documentation",
                                             "complexType",   "simpleType",     "sequence",
                                             "attribute",     "restriction",    "extension",
                                             "simpleContent", "complexContent", "choice",
                                             "all",           "group",          "attributeGroup",
                                             "any",           "anyAttribute",   "list",
                                             "union",         "unique",         "key",
                                             "keyref",        "selector",       "field",
                                             "appinfo",       "notation",       "include",
                                             "import",        "redefine",       "schema"};
};

struct SettingSpellings {
  static constexpr std::string_view all[] = {"name",
                                             "type",
                                             "value",
                                             "minOccurs",
                                             "maxOccurs",
                                             "ref",
                                             "base",
                                             "use",
                                             "id",
                                             "default",
                                             "fixed",
                                             "form",
                                             "abstract",
                                             "mixed",
                                             "nillable",
                                             "block",
                                             "final",
                                             "substitutionGroup",
                                             "itemType",
                                             "memberTypes",
                                             "namespace",
                                             "processContents",
                                             "refer",
                                             "xpath",
                                             "source",
                                             "public",
                                             "system",
                                             "schemaLocation",
                                             "version",
                                             "targetNamespace",
                                             "elementFormDefault",
                                             "attributeFormDefault",
                                             "blockDefault",
                                             "finalDefault"};
};

/// A set of words as bits. It is written as a string, such as "all choice sequence", which is read at compile
/// time.
template <class Spellings> class Words {
public:
  constexpr Words() = default;
  consteval Words(const char* list) {
    for (std::string_view rest = list; !rest.empty();) {
      const std::string_view word = rest.substr(0, rest.find(' '));
      rest.remove_prefix(word.size() + (word.size() < rest.size() ? 1 : 0));
      // An unknown word reads past the array, which does not compile.
      std::size_t index = 0;
      while (Spellings::all[index] != word) ++index;
      bits_ |= std::uint64_t{1} << index;
    }
  }

  /// Empty if there is no such word.
  static Words find(std::string_view word) {
    const auto* const found = std::ranges::find(Spellings::all, word);
    return found == std::end(Spellings::all) ? Words() : of(std::uint64_t{1} << (found - Spellings::all));
  }

  constexpr explicit operator bool() const { return bits_ != 0; }
  constexpr Words operator&(Words other) const { return of(bits_ & other.bits_); }
  constexpr Words operator|(Words other) const { return of(bits_ | other.bits_); }
  [[nodiscard]] constexpr Words without(Words other) const { return of(bits_ & ~other.bits_); }
  [[nodiscard]] constexpr Words after_first() const { return of(bits_ & (bits_ - 1)); }

  /// Of the first word.
  [[nodiscard]] std::size_t index() const { return static_cast<std::size_t>(std::countr_zero(bits_)); }
  [[nodiscard]] std::string_view spelling() const { return Spellings::all[index()]; }

private:
  static constexpr Words of(std::uint64_t bits) {
    Words words;
    words.bits_ = bits;
    return words;
  }

  std::uint64_t bits_ = 0;
};

using TagNames = Words<TagSpellings>;
using SettingNames = Words<SettingSpellings>;

inline constexpr TagNames facet_tags = "length minLength maxLength totalDigits fractionDigits minInclusive "
                                       "minExclusive maxInclusive maxExclusive whiteSpace pattern enumeration";

} // namespace VS_XML_NS::detail::xsd

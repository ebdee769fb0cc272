#include "support/characters.hpp"

#include <algorithm>
#include <bit>

#include <array>

#include "support/compiler.hpp"
#include "support/format.hpp"

namespace VS_XML_NS::detail {
namespace {

struct Range {
  char32_t first;
  char32_t last;
};

// NameStartChar, beyond ASCII
constexpr Range name_start_ranges[] = {{0xC0, 0xD6},     {0xD8, 0xF6},     {0xF8, 0x2FF},    {0x370, 0x37D},
                                       {0x37F, 0x1FFF},  {0x200C, 0x200D}, {0x2070, 0x218F}, {0x2C00, 0x2FEF},
                                       {0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF}};

/// The length of the sequence that a byte leads; 0 if it leads none.
std::size_t sequence_length(char lead) {
  const auto byte = static_cast<unsigned char>(lead);
  if (byte < 0x80) return 1;
  return byte >= 0xC2 && byte <= 0xF4 ? static_cast<std::size_t>(std::countl_one(byte)) : 0;
}

} // namespace

bool is_name_start(char32_t point) {
  if (point < 0x80) return is_letter(static_cast<char>(point)) || point == '_' || point == ':';
  return std::ranges::any_of(name_start_ranges,
                             [&](Range range) { return point >= range.first && point <= range.last; });
}

// NameChar ::= NameStartChar | "-" | "." | [0-9] | #xB7 | [#x0300-#x036F] | [#x203F-#x2040]
bool is_name_character(char32_t point) {
  return is_name_start(point) || point == '-' || point == '.' || (point >= '0' && point <= '9') || point == 0xB7 ||
         (point >= 0x300 && point <= 0x36F) || point == 0x203F || point == 0x2040;
}

bool equals_ignoring_case(std::string_view text, std::string_view lower_case) {
  return std::ranges::equal(text, lower_case, {}, to_lower);
}

bool is_ascii(std::string_view text) {
  std::uint64_t seen = 0;
  std::size_t at = 0;
  for (; at + 8 <= text.size(); at += 8) seen |= load_word(text.data() + at);
  for (; at < text.size(); ++at) seen |= static_cast<unsigned char>(text[at]);
  return (seen & 0x80 * each_byte) == 0;
}

std::size_t count_code_points(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation));
}

Character decode_utf8(std::string_view text) {
  const std::size_t length = text.empty() ? 0 : sequence_length(text[0]);
  if (length == 0 || length > text.size()) return {};
  char32_t point = static_cast<unsigned char>(text[0]);
  if (length == 1) return {point, 1};
  point &= 0x7FU >> length;
  for (const char byte : text.substr(1, length - 1)) {
    if (!is_continuation(byte)) return {};
    point = point << 6 | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  constexpr char32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  return point >= least[length] && point <= 0x10FFFF ? Character{point, length} : Character{};
}

bool is_incomplete_utf8(std::string_view text) {
  return !text.empty() && text.size() < sequence_length(text[0]) &&
         std::ranges::all_of(text.substr(1), is_continuation);
}

std::size_t valid_length(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size()) {
    if (at + 8 <= text.size()) {
      const std::uint64_t word = load_word(text.data() + at);
      const bool printable_ascii = ((word | (word - 0x20 * each_byte)) & 0x80 * each_byte) == 0;
      if (printable_ascii) {
        at += 8;
        continue;
      }
    }
    const Character character = decode_utf8(text.substr(at));
    if (character.length == 0 || !is_xml_character(character.point)) break;
    at += character.length;
  }
  return at;
}

constexpr auto is_ascii_name_byte = [] {
  std::array<bool, 256> table{};
  for (char byte = '-'; byte <= 'z'; ++byte)
    table[byte] = is_letter(byte) || is_digit(byte) || byte == '-' || byte == '.' || byte == '_' || byte == ':';
  return table;
}();

// Nmtoken ::= (NameChar)+
std::size_t token_length(std::string_view text) {
  std::size_t at = 0;
  for (;;) {
    while (at < text.size() && is_ascii_name_byte[static_cast<unsigned char>(text[at])]) ++at;
    const Character character = decode_utf8(text.substr(at));
    if (character.length == 0 || !is_name_character(character.point)) return at;
    at += character.length;
  }
}

// Name ::= NameStartChar (NameChar)*
std::size_t name_length(std::string_view text) {
  return is_name_start(decode_utf8(text).point) ? token_length(text) : 0;
}

// NCName ::= Name - (Char* ':' Char*)
std::size_t local_name_length(std::string_view text) {
  const std::size_t length = name_length(text);
  return std::min(length, text.substr(0, length).find(':'));
}

FixedText<24> describe_character(std::string_view text) {
  const Character character = decode_utf8(text);
  FixedText<24> description;
  if (character.point == ' ') return description.append("a space");
  if (character.point > ' ' && character.point < 0x7F)
    return description.append("'").append(text.substr(0, 1)).append("'");
  if (character.length == 0 && !text.empty()) {
    return description.append("the byte 0x").append(Argument(Hex{static_cast<unsigned char>(text[0]), 2}).view());
  }
  return description.append("U+").append(Argument(Hex{character.point, 4}).view());
}

} // namespace VS_XML_NS::detail

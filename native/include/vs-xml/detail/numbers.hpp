// Decimal numbers in text, read the same way in every locale.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <optional>

#include <vs-xml/detail/unicode.hpp>

namespace VS_XML_NS::detail {

/// A Number times a power of ten, as the nearest double or, with `is_single`, the nearest float.
/// It gives `strtod` the digits and an exponent, since that function's decimal point depends on the locale.
inline double scaled_number(std::string_view text, std::int64_t exponent, bool is_single) {
  // No digit after these can change the nearest double, except by not being zero.
  constexpr std::size_t significant = 770;
  char digits[significant + 32];
  std::size_t size = 0;
  bool in_fraction = false;
  for (const char byte : text) {
    if (byte == '.') {
      in_fraction = true;
      continue;
    }
    exponent -= in_fraction ? 1 : 0;
    if (size == significant) {
      ++exponent;
      if (byte != '0' && digits[size - 1] == '0') digits[size - 1] = '1';
    } else if (size != 0 || byte != '0') {
      digits[size++] = byte;
    }
  }
  if (size == 0) return 0;
  digits[size++] = 'e';
  *std::to_chars(digits + size, digits + sizeof digits - 1, exponent).ptr = '\0';
  return is_single ? std::strtof(digits, nullptr) : std::strtod(digits, nullptr);
}

// Number ::= Digits ('.' Digits?)? | '.' Digits
/// The length of the Number that `text` starts with, or 0.
constexpr std::size_t number_length(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size() && is_digit(text[at])) ++at;
  if (at == text.size() || text[at] != '.') return at;
  for (++at; at < text.size() && is_digit(text[at]);) ++at;
  return at == 1 ? 0 : at;
}

/// Takes a sign if there is one, and says whether it was a minus.
constexpr bool take_sign(std::string_view& text) {
  const bool is_negative = text.starts_with('-');
  if (is_negative || text.starts_with('+')) text.remove_prefix(1);
  return is_negative;
}

/// The parts of a floating-point number.
struct Floating {
  bool is_negative;
  std::string_view mantissa;
  std::int64_t exponent;
};

// Floating ::= [+-]? Number ([eE] [+-]? Digits)?
constexpr std::optional<Floating> split_floating(std::string_view text) {
  const bool is_negative = take_sign(text);
  const std::string_view mantissa = text.substr(0, number_length(text));
  text.remove_prefix(mantissa.size());
  if (mantissa.empty()) return std::nullopt;
  if (text.empty()) return Floating{is_negative, mantissa, 0};
  if (text[0] != 'e' && text[0] != 'E') return std::nullopt;
  text.remove_prefix(1);
  const bool is_small = take_sign(text);
  if (text.empty()) return std::nullopt;
  std::int64_t exponent = 0;
  for (const char byte : text) {
    if (!is_digit(byte)) return std::nullopt;
    // No mantissa is long enough to make up for an exponent of this size.
    exponent = std::min<std::int64_t>(exponent * 10 + (byte - '0'), std::int64_t{1} << 40);
  }
  return Floating{is_negative, mantissa, is_small ? -exponent : exponent};
}

} // namespace VS_XML_NS::detail

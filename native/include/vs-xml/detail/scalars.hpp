// The conversions of `Node::as`.
#pragma once

#include <limits>
#include <string>
#include <type_traits>

#include <vs-xml/detail/numbers.hpp>

namespace VS_XML_NS::detail {

template <class T, class... Types> inline constexpr bool is_one_of = (std::is_same_v<T, Types> || ...);

/// The types of whole numbers. Characters and booleans are not among them.
template <class T>
concept Integer = is_one_of<T, signed char, short, int, long, long long, unsigned char, unsigned short, unsigned,
                            unsigned long, unsigned long long>;

template <class T>
concept Scalar = Integer<T> || is_one_of<T, bool, float, double>;

/// Nothing unless all of `text` is a value that `T` can hold.
template <Scalar T> std::optional<T> read_scalar(std::string_view text) {
  if constexpr (std::is_same_v<T, bool>) {
    if (text == "true" || text == "1") return true;
    if (text == "false" || text == "0") return false;
    return std::nullopt;
  } else if constexpr (Integer<T>) {
    // `from_chars` takes no plus, and for an unsigned type no minus, not even before a zero.
    std::string_view digits = text;
    const bool is_negative = take_sign(digits);
    if (digits.empty() || !is_digit(digits[0])) return std::nullopt;
    if (!is_negative || digits.find_first_not_of('0') == std::string_view::npos) text = digits;
    T number{};
    const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), number);
    return fault == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
  } else {
    const std::optional<Floating> number = split_floating(text);
    if (!number) return std::nullopt;
    const double size = scaled_number(number->mantissa, number->exponent, std::is_same_v<T, float>);
    if (size > static_cast<double>(std::numeric_limits<T>::max())) return std::nullopt;
    return static_cast<T>(number->is_negative ? -size : size);
  }
}

/// What `read_scalar` accepts, for a message.
template <Scalar T> std::string describe_scalar() {
  using Limits = std::numeric_limits<T>;
  if constexpr (Integer<T>) {
    return "an integer from " + std::to_string(Limits::min()) + " to " + std::to_string(Limits::max());
  } else if constexpr (std::is_same_v<T, bool>) {
    return "true, false, 1 or 0";
  } else {
    return std::is_same_v<T, float> ? "a number that a float can hold" : "a number that a double can hold";
  }
}

} // namespace VS_XML_NS::detail

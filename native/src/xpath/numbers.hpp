// Numbers as XPath 1.0 reads and writes them: with no exponent, and the same in every locale.
#pragma once

#include <vs-xml/detail/numbers.hpp>
#include <vs-xml/error.hpp>

namespace VS_XML_NS::detail {

/// NaN for anything but a Number, with an optional minus and white space around them.
double to_number(std::string_view text);
/// The smallest double takes 327 bytes.
FixedText<336> number_to_string(double number);
/// Zero and NaN are false.
inline bool is_true(double number) { return number < 0 || number > 0; }
/// Halves go up.
double round_number(double number);

} // namespace VS_XML_NS::detail

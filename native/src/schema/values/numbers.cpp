// decimal, float and double.
#include <cmath>
#include <limits>

#include <vs-xml/detail/numbers.hpp>

#include "schema/values/simple_value.hpp"

namespace VS_XML_NS::detail::xsd {
namespace {

Order compare_decimals(const SimpleValue& left, const SimpleValue& right) {
  if (left.is_negative != right.is_negative) return left.is_negative ? Order::LESS : Order::GREATER;
  Order order = order_of(left.whole.size(), right.whole.size());
  if (order == Order::EQUAL) order = order_of(left.whole.compare(right.whole), 0);
  if (order == Order::EQUAL) order = order_of(left.fraction.compare(right.fraction), 0);
  return left.is_negative ? reversed(order) : order;
}

} // namespace

std::uint64_t count_of(std::string_view digits) {
  constexpr std::uint64_t most = std::uint64_t{1} << 62;
  std::uint64_t count = 0;
  for (const char digit : digits)
    count = count > most / 10 ? most : count * 10 + static_cast<unsigned>(digit - '0');
  return std::min(count, most);
}

// ('+' | '-')? (Digits ('.' Digits?)? | '.' Digits)
bool read_decimal(std::string_view text, SimpleValue& value) {
  const bool has_minus = take_sign(text);
  value.whole = take_digits(text);
  value.fraction = take(text, '.') ? take_digits(text) : "";
  if (!text.empty() || (value.whole.empty() && value.fraction.empty())) return false;
  while (value.whole.starts_with('0')) value.whole.remove_prefix(1);
  while (value.fraction.ends_with('0')) value.fraction.remove_suffix(1);
  value.is_negative = has_minus && !(value.whole.empty() && value.fraction.empty());
  return true;
}

// decimal (('e' | 'E') integer)? | 'INF' | '-INF' | 'NaN'
bool read_floating(std::string_view text, Primitive primitive, SimpleValue* value) {
  using Limits = std::numeric_limits<double>;
  if (text == "INF" || text == "-INF" || text == "NaN") {
    if (value != nullptr)
      value->number = text == "NaN"   ? Limits::quiet_NaN()
                      : text == "INF" ? Limits::infinity()
                                      : -Limits::infinity();
    return true;
  }
  const std::optional<Floating> number = split_floating(text);
  if (!number || value == nullptr) return number.has_value();
  const double size = scaled_number(number->mantissa, number->exponent, primitive == Primitive::FLOAT);
  // The standard has one zero.
  value->number = number->is_negative && size != 0 ? -size : size;
  return true;
}

Order compare(const SimpleValue& left, const SimpleValue& right, Primitive primitive) {
  if (primitive == Primitive::DECIMAL) return compare_decimals(left, right);
  if (primitive == Primitive::DURATION) return compare_durations(left, right);
  if (primitive > Primitive::DURATION) return compare_dates(left, right);
  return std::isnan(left.number) && std::isnan(right.number) ? Order::EQUAL : order_of(left.number, right.number);
}

} // namespace VS_XML_NS::detail::xsd

// Formatting and printing. Only format.cpp knows whether fmt, the standard library or neither does it.
#pragma once

#include <concepts>
#include <cstdio>
#include <initializer_list>

#include <vs-xml/error.hpp>

namespace VS_XML_NS::detail {

/// Text from the input, cut to a size that suits a message.
struct Quoted {
  std::string_view text;
};

/// A number written as at least `digits` hexadecimal digits.
struct Hex {
  std::uint32_t value;
  std::size_t digits;
};

/// What replaces one `{}` of a pattern.
class Argument {
public:
  Argument(std::string_view text) : text_(text) {}
  Argument(const char* text) : text_(text) {}
  Argument(Quoted quoted);
  Argument(Hex number);
  template <std::integral Number> Argument(Number number) { set_number(static_cast<std::uint64_t>(number)); }

  [[nodiscard]] std::string_view view() const { return text_.data() != nullptr ? text_ : own_.view(); }

private:
  void set_number(std::uint64_t number);

  std::string_view text_;
  FixedText<72> own_;
};

/// At most six.
using Arguments = std::initializer_list<Argument>;

Message format(std::string_view pattern, Arguments arguments = {});

inline Error make_error(ErrorCode code, std::string_view pattern, Arguments arguments = {}) {
  return {code, format(pattern, arguments).view()};
}

inline Error out_of_memory() { return {ErrorCode::OUT_OF_MEMORY, "Out of memory"}; }

/// Prints a pattern and a line end, at any length.
void print_line(std::FILE* stream, std::string_view pattern, Arguments arguments = {});

} // namespace VS_XML_NS::detail

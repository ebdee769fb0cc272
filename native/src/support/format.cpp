#include "support/format.hpp"

#include <array>
#include <charconv>
#include <iterator>

#include <vs-xml/detail/assert.hpp>

#if VS_XML_USE_FMT
// Header-only, so that a program that links vs-xml does not have to link fmt.
#define FMT_HEADER_ONLY 1
#include <fmt/format.h>
#elif VS_XML_HAS_STD_FORMAT
#include <format>
#endif
#if !VS_XML_USE_FMT && VS_XML_HAS_STD_PRINT
#include <print>
#endif

namespace VS_XML_NS::detail {
namespace {

using Texts = std::array<std::string_view, 6>;

Texts texts_of(Arguments arguments) {
  Texts texts{};
  VS_XML_ASSERT(arguments.size() <= texts.size());
  std::transform(arguments.begin(), arguments.end(), texts.begin(),
                 [](const Argument& one) { return one.view(); });
  return texts;
}

/// An output iterator that hands each byte to a function.
template <class Receive> struct Forward {
  using iterator_category = std::output_iterator_tag;
  using value_type = void;
  using difference_type = std::ptrdiff_t;
  using pointer = void;
  using reference = void;

  Receive* receive;

  Forward& operator=(char byte) {
    (*receive)(byte);
    return *this;
  }
  Forward& operator*() { return *this; }
  Forward& operator++() { return *this; }
  Forward operator++(int) { return *this; }
};

template <class Receive> void expand(std::string_view pattern, Texts texts, Receive receive) {
  [[maybe_unused]] auto& [a, b, c, d, e, f] = texts;
#if VS_XML_USE_FMT
  fmt::vformat_to(Forward<Receive>{&receive}, pattern, fmt::make_format_args(a, b, c, d, e, f));
#elif VS_XML_HAS_STD_FORMAT
  std::vformat_to(Forward<Receive>{&receive}, pattern, std::make_format_args(a, b, c, d, e, f));
#else
  for (const std::string_view text : texts) {
    const std::size_t field = pattern.find("{}");
    if (field == std::string_view::npos) break;
    for (const char byte : pattern.substr(0, field)) receive(byte);
    for (const char byte : text) receive(byte);
    pattern.remove_prefix(field + 2);
  }
  for (const char byte : pattern) receive(byte);
#endif
}

} // namespace

Argument::Argument(Quoted quoted) {
  const std::string_view shown = shortened(quoted.text, 64);
  own_.append(shown).append(shown.size() < quoted.text.size() ? "..." : "");
}

Argument::Argument(Hex number) {
  char digits[8];
  std::size_t first = sizeof digits;
  for (; number.value != 0 || sizeof digits - first < number.digits; number.value >>= 4) {
    digits[--first] = "0123456789ABCDEF"[number.value & 15];
  }
  own_.append({digits + first, sizeof digits - first});
}

void Argument::set_number(std::uint64_t number) {
  char digits[20];
  own_.append({digits, std::to_chars(digits, digits + sizeof digits, number).ptr});
}

Message format(std::string_view pattern, Arguments arguments) {
  char bytes[2 * sizeof(Message)];
  std::size_t size = 0;
  expand(pattern, texts_of(arguments), [&](char byte) {
    if (size < sizeof bytes) bytes[size++] = byte;
  });
  return Message().append({bytes, size});
}

void print_line(std::FILE* stream, std::string_view pattern, Arguments arguments) {
#if !VS_XML_USE_FMT && VS_XML_HAS_STD_PRINT
  auto [a, b, c, d, e, f] = texts_of(arguments);
  std::vprint_nonunicode(stream, pattern, std::make_format_args(a, b, c, d, e, f));
#else
  expand(pattern, texts_of(arguments), [&](char byte) { std::fputc(byte, stream); });
#endif
  std::fputc('\n', stream);
}

} // namespace VS_XML_NS::detail

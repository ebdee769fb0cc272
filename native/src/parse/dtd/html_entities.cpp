#include "parse/dtd/html_entities.hpp"

#include <charconv>

#include <vs-xml/detail/unicode.hpp>

namespace VS_XML_NS::detail {
namespace {

// One string, since a table of pointers would have to be relocated whenever the library is loaded.
constexpr char html_table[] =
#include "parse/dtd/html_entities.inc"
    ;

HtmlText read_code_points(const char* at, const char* end) {
  HtmlText text;
  for (; at < end; ++at) {
    std::uint32_t point = 0;
    at = std::from_chars(at, end, point, 16).ptr;
    char bytes[4];
    text.append({bytes, encode_utf8(point, bytes)});
  }
  return text;
}

} // namespace

std::optional<HtmlText> find_html_entity(std::string_view name) {
  // A binary search by bytes. What is left of the table always starts and ends with a space.
  for (std::string_view rest(html_table, sizeof html_table - 1); rest.size() > 1;) {
    const std::size_t begin = rest.rfind(' ', rest.size() / 2 - 1) + 1;
    const std::size_t equals = rest.find('=', begin);
    const std::size_t end = rest.find(' ', equals);
    const int order = name.compare(rest.substr(begin, equals - begin));
    if (order == 0) return read_code_points(rest.data() + equals + 1, rest.data() + end);
    rest = order < 0 ? rest.substr(0, begin) : rest.substr(end);
  }
  return std::nullopt;
}

} // namespace VS_XML_NS::detail

#include "support/excerpt.hpp"

#include "support/characters.hpp"

namespace VS_XML_NS::detail {
namespace {

bool is_line_end(char byte) { return byte == '\n' || byte == '\r'; }

/// Appends `text` in a form that is safe on a terminal, and returns its width in characters.
std::size_t append_printable(Excerpt& excerpt, std::string_view text) {
  std::size_t width = 0;
  for (; !text.empty(); ++width) {
    const Character character = decode_utf8(text);
    const bool control = character.point < 0x20 || (character.point >= 0x7F && character.point < 0xA0);
    if (character.point == '\t') {
      excerpt.append(" ");
    } else {
      excerpt.append(control || !is_xml_character(character.point) ? "?" : text.substr(0, character.length));
    }
    text.remove_prefix(std::max<std::size_t>(character.length, 1));
  }
  return width;
}

} // namespace

Excerpt make_excerpt(std::string_view text, std::size_t at) {
  std::size_t begin = at;
  while (begin > 0 && at - begin < excerpt_reach && !is_line_end(text[begin - 1])) --begin;
  while (begin < at && is_continuation(text[begin])) ++begin;
  std::string_view after = shortened(text.substr(at), 40);
  after = after.substr(0, after.find_first_of("\r\n"));

  Excerpt excerpt;
  std::size_t width = append_printable(excerpt, text.substr(begin, at - begin));
  append_printable(excerpt, after);
  excerpt.append("\n");
  for (; width > 0; --width) excerpt.append(" ");
  return excerpt.append("^");
}

} // namespace VS_XML_NS::detail

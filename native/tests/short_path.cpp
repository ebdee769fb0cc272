// The short path reads only names that the thread's parser has met before, and only where values are copied. So
// each input here repeats its names, and is read once more in a mode that never takes that path.
#include "support.hpp"

namespace tests {
namespace {

template <Symbols Mode> std::string read_in(std::string_view text, const ParseOptions& options) {
  const auto document = parse<Config{.symbols = Mode}>(text, options);
  if (document) {
    CHECK(code_of(detail::verify_structure(document->image())) == "NONE");
    // The hints are bytes of an image too, which must not depend on the path.
    std::string tags;
    for (const detail::Cell& cell : document->image().template section<detail::Cell>(&detail::Header::cells))
      tags += static_cast<char>(cell.tag);
    return tags + outline(document->node()) + written(*document);
  }
  return std::string(code_of(document)) + " " + std::to_string(document.error().position().offset) + " " +
         std::string(document.error().message());
}

std::string read_both_ways(const std::string& text, const ParseOptions& options = {}) {
  CAPTURE(text.substr(0, 1000));
  std::string general = read_in<Symbols::COMPRESS_ALL>(text, options);
  CHECK(read_in<Symbols::OWNED>(text, options) == general);
  return general;
}

std::string first_word(const std::string& text) { return text.substr(0, text.find(' ')); }

} // namespace

TEST_CASE("the short path agrees with the general one after every edit of one byte") {
  const std::string content =
      "<a j='é' k=\"\">t</a>\r\n<p:b\n  p:j='1'\tq:k='2' q:l='3' /><a xmlns='u'><a/>é</a><a/>"
      "<a-name-of-sixteen><a-name-of-more-than-24-bytes a-name-of-sixteen='a value of more than one piece, é'>"
      "</a-name-of-more-than-24-bytes></a-name-of-sixteen>";
  const std::string head = "<r xmlns:p='v' xmlns:q='v'>" + content;
  CHECK(read_both_ways(head + content + "</r>").ends_with("</r>"));
  for (std::size_t at = 0; at < content.size(); ++at) {
    read_both_ways(head + content.substr(0, at));
    for (const std::string_view byte : {"", "<", ">", "&", "\"", "'", "=", "/", " ", "\r", ":", "j", "k"}) {
      for (const std::size_t dropped : {0, 1})
        read_both_ways(head + std::string(content).replace(at, dropped, byte) + "</r>");
    }
  }
}

TEST_CASE("the short path agrees with the general one on any four pieces of text") {
  constexpr std::string_view pieces[] = {"&amp;",
                                         "&quot",
                                         "&#38;",
                                         "\r",
                                         "\n",
                                         "]",
                                         ">",
                                         "é",
                                         "<!--c-->",
                                         "<![CDATA[]]>",
                                         "a stretch of text that is longer than one piece"};
  constexpr std::size_t count = std::size(pieces);
  for (std::size_t choice = 0; choice < count * count * count * count; ++choice) {
    std::string text = "<a>";
    for (std::size_t step = 0, rest = choice; step < 4; ++step, rest /= count) text += pieces[rest % count];
    read_both_ways(text + "</a>");
  }
  CHECK(parse("<a>&lt;&gt;&amp;lt;&quot;&apos;\r\r\n]>é</a>").value().root().text() == "<>&lt;\"'\n\n]>é");
}

TEST_CASE("the short path finds a repeated attribute among any number") {
  for (const std::size_t count : {2, 33, 64, 65, 130}) {
    std::string all;
    for (std::size_t index = 0; index < count; ++index) all += " k" + std::to_string(index) + "=''";
    const std::string head = "<r><a" + all + "/><a";
    const auto after_all = [&](std::string_view attributes) {
      return read_both_ways(std::string(head).append(attributes).append("/></r>"));
    };
    for (std::size_t index = 1; index < count; ++index) {
      const std::string one = " k" + std::to_string(index) + "=''";
      CHECK(first_word(after_all(all + one)) == "DUPLICATE_ATTRIBUTE");
      CHECK(after_all(" k0=''" + one).ends_with("</r>"));
    }
  }
}

TEST_CASE("the short path keeps to the depth limit and to an entity's bounds") {
  const auto nested = [](std::size_t depth) { return repeated("<a>", depth) + repeated("</a>", depth); };
  CHECK(read_both_ways(nested(9), {.limits = {.max_depth = 9}}).ends_with("</a>"));
  CHECK(first_word(read_both_ways(nested(10), {.limits = {.max_depth = 9}})) == "LIMIT_DEPTH");
  const auto with_entity = [](const std::string& text) {
    return read_both_ways("<!DOCTYPE a [<!ENTITY e '" + text + "'>]><a><a/><a>&e;</a></a>");
  };
  CHECK(with_entity("<a>&#13;&#10;</a>").find("=\r\n\n") != std::string::npos);
  CHECK(first_word(with_entity("<a></a></a><a>")) == "TAG_MISMATCH");
}

TEST_CASE("a document is whole where the estimate of its size fails") {
  // Markup in CDATA is taken for cells and not for text, and attributes with spaced signs are not counted.
  for (const std::string_view part : {"<a>x</a>", "<![CDATA[<<<<<<<<]]>", "<a j = '' k = ''/>"}) {
    for (const std::size_t size : {40'000, 1'100'000})
      CHECK(read_both_ways("<r>" + repeated(part, size / part.size()) + "</r>").ends_with("</r>"));
  }
}

} // namespace tests

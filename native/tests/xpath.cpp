// The C++ interface. The Node tests cover the language.
#include <cmath>

#include "support.hpp"

namespace tests {
namespace {

constexpr std::string_view shelf =
    "<s xmlns:p='urn:p'><b n='1'>one<![CDATA[ &]]></b><b n='2'>é</b><p:b n='3'/></s>";

Result<XPathValue> evaluated(std::string_view source, const Node& context, const XPathOptions& options = {}) {
  return XPath::compile(source).value().evaluate(context, options);
}

/// The attribute `n` of each node found.
std::string numbers(std::string_view source, const Node& context, const XPathOptions& options = {}) {
  std::string found;
  for (const Node& node : evaluated(source, context, options).value()) found += node.attr("n").value().str();
  return found;
}

} // namespace

TEST_CASE("an XPathValue converts as XPath does") {
  const auto document = sound(parse(shelf));
  const auto describe = [&](std::string_view source) {
    const XPathValue value = evaluated(source, document.root()).value();
    // NaN equals nothing, so it is shown as -1.
    const double number = std::isnan(value.number()) ? -1 : value.number();
    return std::tuple(value.type(), value.size(), value.boolean(), number, std::string(value.string()));
  };
  CHECK((describe("b") == std::tuple(XPathType::NODES, 2U, true, -1, "one &")));
  CHECK((describe("b[2]/@n") == std::tuple(XPathType::NODES, 1U, true, 2, "2")));
  CHECK((describe("b/text()") == std::tuple(XPathType::NODES, 2U, true, -1, "one &")));
  CHECK((describe("c") == std::tuple(XPathType::NODES, 0U, false, -1, "")));
  CHECK(std::get<4>(describe("namespace::xml")) == "http://www.w3.org/XML/1998/namespace");
  CHECK((describe("b = 'é'") == std::tuple(XPathType::BOOLEAN, 0U, true, 1, "true")));
  CHECK((describe("false()") == std::tuple(XPathType::BOOLEAN, 0U, false, 0, "false")));
  CHECK((describe("sum(*/@n) div 4") == std::tuple(XPathType::NUMBER, 0U, true, 1.5, "1.5")));
  CHECK((describe("0 div 0") == std::tuple(XPathType::NUMBER, 0U, false, -1, "NaN")));
  CHECK((describe("' 0 '") == std::tuple(XPathType::STRING, 0U, true, 0, " 0 ")));
  CHECK((describe("''") == std::tuple(XPathType::STRING, 0U, false, -1, "")));
}

TEST_CASE("one XPath serves documents of every symbol mode") {
  const XPath query = XPath::compile("//*[. = 'a<b']").value();
  for (const Mode& mode : all_modes()) {
    CAPTURE(mode);
    const auto document = sound(mode.parse("<r><x>a</x><y>a&lt;b</y></r>"));
    CHECK(query.select_one(document.node()).value().name() == "y");
  }
}

TEST_CASE("select gives document order, and select_one the first node or an absent one") {
  const auto document = sound(parse(shelf));
  const Node root = document.root();
  CHECK(numbers("p:b | b[2] | p:b/preceding::*", root) == "123");
  CHECK((XPath::compile("p:b/preceding-sibling::*").value().select_one(root).value() == root.first_child()));
  CHECK(!XPath::compile("c").value().select_one(root).value());
  CHECK(code_of(XPath::compile("1").value().select(root)) == "XPATH_TYPE");
  CHECK(code_of(XPath::compile("1").value().select_one(root)) == "XPATH_TYPE");
  CHECK(code_of(evaluated(".", Node())) == "XPATH_TYPE");
}

TEST_CASE("adjacent text and CDATA are one node, to read, to write and to append") {
  for (const Mode& mode : all_modes()) {
    CAPTURE(mode);
    const auto document = sound(mode.parse("<d><![CDATA[]]>one &amp; <![CDATA[<two>]]> three<e/></d>"));
    const Node text = XPath::compile("//d/text()").value().select_one(document.node()).value();
    CHECK(text.kind() == Kind::TEXT);
    CHECK(text.text() == "one & <two> three");
    CHECK((text.value() == "one & <two> three"));
    CHECK(text.value().str() == text.text());
    CHECK(text.next_sibling().name() == "e");
    CHECK((text != document.root().first_child()));
    CHECK(written(text) == "<![CDATA[]]>one &amp; <![CDATA[<two>]]> three");
    CHECK(evaluated("string-length()", text).value().number() == 17);

    DocumentBuilder<> builder;
    builder.begin("d");
    for (const Node& node : evaluated("//d/node()", document.node()).value()) builder.append(node);
    CHECK(written(sound(builder.end().close())) == written(document));
  }
  const auto document = sound(parse("<d>one <![CDATA[<two>]]> three</d>"));
  CHECK(evaluated("text()", document.root()).value().begin()->value().stored() == "one <two> three");
}

TEST_CASE("namespace nodes show as their declarations") {
  const auto document = sound(parse(shelf));
  const XPathValue scope = evaluated("b[1]/namespace::*", document.root()).value();
  CHECK((std::vector(scope.begin(), scope.end()) == std::vector{Node(), document.root().attr("xmlns:p")}));
}

TEST_CASE("options bind prefixes and variables") {
  const auto document = sound(parse(shelf));
  const auto other = sound(parse(shelf));
  const Node root = document.root();
  const Map<std::string> namespaces{{"", "urn:p"}, {"p", "urn:other"}, {"q", "urn:p"}};
  CHECK(numbers("b", root, {&namespaces}) == "3");
  CHECK(numbers("q:b", root, {&namespaces}) == "3");
  CHECK(numbers("p:b", root, {&namespaces}).empty());
  CHECK(code_of(evaluated("q:b", root)) == "XPATH_UNDEFINED");

  const Map<XPathVariable> variables{{"text", std::string("é")},
                                     {"position", 3.0},
                                     {"no", false},
                                     {"none", std::vector<Node>()},
                                     {"nodes", std::vector{root.child("p:b"), root.child("b"), root.child("b")}},
                                     {"foreign", std::vector{other.root()}}};
  const XPathOptions options{.variables = &variables};
  CHECK(numbers("*[. = $text] | *[$position] | *[$no] | $none", root, options) == "23");
  CHECK(numbers("$nodes", root, options) == "13");
  CHECK(code_of(evaluated("$foreign", root, options)) == "XPATH_TYPE");
  CHECK(code_of(evaluated("$text/b", root, options)) == "XPATH_TYPE");
  CHECK(code_of(evaluated("$absent", root, options)) == "XPATH_UNDEFINED");
}

TEST_CASE("an error in an expression has its place") {
  const Result<XPath> broken = XPath::compile("é[1 +]");
  CHECK(code_of(broken) == "XPATH_SYNTAX");
  CHECK(broken.error().position().column == 6);
  CHECK(code_of(XPath::compile("")) == "XPATH_SYNTAX");
  CHECK(code_of(XPath::compile("matches(., 'a')")) == "XPATH_UNDEFINED");
  CHECK(code_of(XPath::compile(repeated("(", 100'000))) == "LIMIT_XPATH_DEPTH");
}

TEST_CASE("a step in a predicate ends at the first node that it needs") {
  // `$bad/x` is an error wherever it is reached: two siblings away from the middle.
  const auto document = sound(parse("<r><far/><b n='1'/><m n='2'/><b n='3'/><far/></r>"));
  const Map<XPathVariable> variables{{"bad", 1.0}};
  for (const std::string_view source :
       {"m[following-sibling::*[self::b or $bad/x]]", "m[preceding-sibling::*[self::b or $bad/x]]",
        "m[preceding::*[self::b or $bad/x]]", "m[name(following::*[self::b or $bad/x]) = 'b']"}) {
    CHECK(numbers(source, document.root(), {.variables = &variables}) == "2");
  }
}

TEST_CASE("lang finds its attribute among many") {
  std::string attributes;
  for (int index = 0; index < 40; ++index) attributes += " a" + std::to_string(index) + "=''";
  const auto document = sound(parse("<r" + attributes + " xml:lang='en-GB'><b n='1'" + attributes +
                                    "><b n='2'/></b><b n='3' xml:lang='de'/></r>"));
  CHECK(numbers("//b[lang('en')]", document.root()) == "12");
}

} // namespace tests

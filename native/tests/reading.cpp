#include <iomanip>
#include <sstream>

#include "support.hpp"

namespace tests {

static_assert(std::ranges::forward_range<Node::Siblings> && std::ranges::view<Node::Siblings> &&
              std::ranges::borrowed_range<Node::Descendants> && std::ranges::common_range<Node::Descendants>);

TEST_CASE("links lead to parents, children and siblings") {
  const auto document = sound(parse("<a k='v'>t<b><c x='1'/></b><d/></a>"));
  const Node a = document.root();
  const Node b = a.child("b");
  CHECK(a.parent() == document.node());
  CHECK(a.first_child().value() == "t");
  CHECK(a.first_child().next_sibling() == b);
  CHECK(a.child("d").previous_sibling() == b);
  CHECK(a.attr("k").parent() == a);
  CHECK(!a.first_child().previous_sibling());
  CHECK(!a.child("d").next_sibling());
  CHECK(!a.attr("k").next_sibling());
  CHECK(!a.attr("k").previous_sibling());
  CHECK(!document.node().parent());
  CHECK(document.at(b.address()) == b);
  CHECK(!document.at(1000));
}

TEST_CASE("an absent node gives absent nodes and empty ranges") {
  const auto document = sound(parse("<a/>"));
  const Node absent = document.root().child("b").child("c").attr("k");
  CHECK(absent == Node());
  CHECK(!absent.parent());
  CHECK(absent.name().empty());
  CHECK(absent.text().empty());
  CHECK(absent.children().empty());
  CHECK(absent.attributes().empty());
  CHECK(absent.descendants().empty());
}

TEST_CASE("ranges work with the standard algorithms and views") {
  const auto document = sound(parse(sample));
  const Node root = document.root();
  CHECK(std::ranges::distance(document.children()) == 3);
  CHECK(std::ranges::distance(root.children()) == 4);
  CHECK(std::ranges::distance(root.descendants()) == 5);
  CHECK(std::ranges::count(root.attributes(), Kind::NAMESPACE, &Node::kind) == 2);
  CHECK(std::ranges::is_sorted(root.descendants(), {}, &Node::address));
  CHECK((*std::ranges::find(root.descendants(), Kind::CDATA, &Node::kind)).value() == "<two>");
  std::string names;
  for (const Node node : root.children() | std::views::drop(1)) names.append(node.name()).append(" ");
  CHECK(names == "p:b go c ");
}

TEST_CASE("names are found as written and by namespace") {
  const auto document = sound(parse(sample));
  const Node b = document.root().child("p:b");
  CHECK(b.prefix() == "p");
  CHECK(b.local_name() == "b");
  CHECK(b.namespace_uri() == "urn:p");
  CHECK(document.root().child("{urn:p}b") == b);
  CHECK(document.root().child("{*}b") == b);
  CHECK(b.attr("{urn:p}k").value() == "v");
  CHECK(document.root().attr("{}k").value() == "1 < 2");
  CHECK(!document.root().child("b"));
  CHECK(!document.root().child("go"));
  CHECK(!document.root().attr("{*}p"));
  CHECK(sound(parse("<p:b/>", {.namespaces = false})).root().local_name() == "p:b");
}

TEST_CASE("every mode reads the same text and prolog") {
  for (const Mode& mode : all_modes()) {
    CAPTURE(mode);
    const auto document = sound(mode.parse(sample));
    CHECK(document.root().text() == "one & é<two>");
    CHECK(document.root().attr("k").value() == "1 < 2");
    CHECK(document.declaration().value().encoding == "UTF-8");
    CHECK(document.declaration().value().standalone == true);
    CHECK(document.doctype().value().public_id == "public");
    CHECK(document.doctype().value().internal_subset == "<!ENTITY e \"é\">");
    CHECK(document.raw().root().attr("k").value() == (mode.config.raw_strings ? "1 &lt; 2" : "1 < 2"));
  }
}

TEST_CASE("errors and warnings have a code and a position") {
  const auto refused = parse("<a>\n <é></b></a>");
  CHECK(code_of(refused) == "TAG_MISMATCH");
  CHECK(refused.error().position().line == 2);
  CHECK(refused.error().excerpt().ends_with('^'));
#if !VS_XML_NO_EXCEPT
  CHECK_THROWS_AS(refused.value(), Exception);
#endif
  const auto repaired = sound(parse("<a>x & y</a>", {.lenient = true}));
  CHECK(repaired.warnings().size() == 1);
  CHECK(repaired.warnings().at(0).code == "INVALID_REFERENCE");
  CHECK(repaired.warnings().at(0).position.column == 6);
}

TEST_CASE("options supply entities and limits") {
  const Map<std::string> entities{{"nbsp", "\u00A0"}};
  CHECK(sound(parse("<a>&nbsp;</a>", {.entities = &entities})).root().text() == "\u00A0");
  CHECK(code_of(parse("<a/>", {.limits = {.max_bytes = 3}})) == "LIMIT_BYTES");
  CHECK(code_of(parse("<a><b/></a>", {.limits = {.max_depth = 1}})) == "LIMIT_DEPTH");
}

TEST_CASE("a handle outlives a move of its document, and an owned document its input") {
  std::string input = "<a>text</a>";
  auto first = sound(parse(input));
  const Node root = first.root();
  const auto second = std::move(first);
  input.assign(input.size(), '?');
  CHECK(root == second.root());
  CHECK(root.text() == "text");
}

TEST_CASE("a Text prints as the characters it stands for") {
  std::ostringstream out;
  out << Text("a&lt;") << '|' << std::setw(4) << Text("a&lt;", true);
  CHECK(out.str() == "a&lt;|  a<");
}

template <class View, class Source>
constexpr bool slices = std::is_constructible_v<View, Source> || std::is_assignable_v<View&, Source>;
static_assert(!slices<Document, Stored<Document>> && !slices<Tree, Stored<Document>> &&
              !slices<Archive, Stored<Archive>>);
static_assert(slices<Document, Stored<Document>&> && slices<Stored<Document>, Stored<Document>>);

template <Symbols Where, class Input>
constexpr bool parses = requires { parse<Config{Where}>(std::declval<Input>()); };
static_assert(!parses<Symbols::EXTERN_ABS, std::string> && !parses<Symbols::EXTERN_REL, const std::string>);
static_assert(parses<Symbols::EXTERN_REL, std::string&> && parses<Symbols::EXTERN_REL, const char*> &&
              parses<Symbols::OWNED, std::string>);
static_assert(!std::is_constructible_v<TreeBuilder<Config{Symbols::EXTERN_REL}>, std::string>);

} // namespace tests

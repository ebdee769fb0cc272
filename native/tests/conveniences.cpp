// The calls that spare a program its own loops and conversions.
#include <filesystem>
#include <fstream>
#include <random>
#include <set>
#include <sstream>
#include <unordered_set>

#include "support.hpp"

namespace tests {
namespace {

std::string texts_of(const auto& nodes) {
  std::string all;
  for (const Node node : nodes) all += node.text() + ",";
  return all;
}

template <class T> std::string printed(const T& value) { return (std::ostringstream() << value).str(); }

template <class T> Result<T> read_as(std::string_view text) {
  const auto document = sound(DocumentBuilder<>().begin("n").text(text).end().close());
  return document.root().as<T>();
}

template <class Input>
concept Loads = requires(Input&& bytes) { load(std::forward<Input>(bytes)); };
template <class Input>
concept Views = requires(Input&& bytes) { Document::view(std::forward<Input>(bytes)); };
template <class Context>
concept IsContext = requires(XPath query, Context&& context) { query.select(std::forward<Context>(context)); };

/// How many of the builder's five calls with a value take one of this type.
template <Symbols Mode, class Value> constexpr int calls_taking() {
  using To = DocumentBuilder<Config{Mode}>;
  return requires(To to) { to.attr("k", std::declval<Value>()); } + requires(To to) {
    to.text(std::declval<Value>());
  } + requires(To to) { to.cdata(std::declval<Value>()); } + requires(To to) {
    to.comment(std::declval<Value>());
  } + requires(To to) { to.processing_instruction("p", std::declval<Value>()); };
}

static_assert(Loads<Bytes&> && Loads<const Bytes&> && Loads<std::span<const std::byte>> && !Loads<Bytes>);
static_assert(Views<Bytes&> && !Views<Bytes> && !Views<const Bytes>);
static_assert(IsContext<Stored<Document>&> && IsContext<Document> && !IsContext<Stored<Document>>);
static_assert(calls_taking<Symbols::EXTERN_ABS, std::string>() == 0);
static_assert(calls_taking<Symbols::EXTERN_ABS, std::string&>() == 5);
static_assert(calls_taking<Symbols::EXTERN_ABS, std::string_view>() == 5);
static_assert(calls_taking<Symbols::OWNED, std::string>() == 5);
static_assert(std::ranges::forward_range<Node::ChildElements> && std::ranges::view<Node::DescendantElements>);

} // namespace

TEST_CASE("elements are found by name") {
  const auto document = sound(parse("<r b='0' xmlns:p='u' xmlns:q='u'>t<?b?><b>1</b><p:b>2</p:b><c><b>3</b></c>"
                                    "<q:b>4</q:b><b xmlns='v'>5</b><!--last--></r>"));
  const Node root = document.root();
  CHECK(texts_of(root.elements()) == "1,2,3,4,5,");
  CHECK(texts_of(root.children("b")) == "1,5,");
  CHECK(texts_of(root.children("{u}b")) == "2,4,");
  CHECK(texts_of(root.children("{}b")) == "1,");
  CHECK(texts_of(root.children("{*}b")) == "1,2,4,5,");
  CHECK(texts_of(root.descendants("b")) == "1,3,5,");
  CHECK(root.children("absent").empty());
  CHECK(root.children("").empty());
  CHECK(root.child("b").next_sibling("b").text() == "5");
  CHECK(root.first_child().next_sibling("b").text() == "1");
  CHECK(root.last_child().previous_sibling("{u}b").text() == "4");
  CHECK(!root.child("c").next_sibling("c"));
  CHECK(root.last_child().value() == "last");
  CHECK(root.child("c").last_child().name() == "b");
  CHECK(!root.attr("b").last_child());
  CHECK((!Node().last_child() && !Node().next_sibling("b") && Node().elements().empty() &&
         Node().descendants("b").empty()));

  std::string name = "{u}b";
  const auto found = root.children(name);
  name = "{v}c";
  CHECK(texts_of(found) == "2,4,");
  CHECK(!sound(parse("<a k='v'/>")).root().last_child());
}

TEST_CASE("text is read as a number or a boolean, or refused") {
  CHECK(read_as<int>(" +007\n").value() == 7);
  CHECK(read_as<std::int8_t>("-128").value() == -128);
  CHECK(read_as<unsigned>("-0").value() == 0);
  CHECK(read_as<std::uint64_t>("18446744073709551615").value() == UINT64_MAX);
  CHECK(read_as<double>("-.5E+1").value() == -5);
  CHECK(read_as<double>("0.1").value() == 0.1);
  CHECK(read_as<float>("0.1").value() == 0.1F);
  CHECK((read_as<bool>("true").value() && read_as<bool>("1").value() && !read_as<bool>(" false ").value()));
  for (const char* text : {"", " ", "1.0", "1e3", "0x10", "1 2", "12px", "+-1", "--1", "-", "2147483648"})
    CHECK(code_of(read_as<int>(text)) == "EXTRACT_INVALID");
  for (const char* text : {"", ".", "1e", "1,5", "INF", "NaN", "0x1p3", "1e999", "1e99999999999999999999"})
    CHECK(code_of(read_as<double>(text)) == "EXTRACT_INVALID");
  CHECK(code_of(read_as<unsigned>("-1")) == "EXTRACT_INVALID");
  CHECK(code_of(read_as<float>("1e39")) == "EXTRACT_INVALID");
  CHECK(code_of(read_as<bool>("yes")) == "EXTRACT_INVALID");

  const auto document = sound(parse("<a\n n='300'>1<![CDATA[2]]></a>", {.positions = true}));
  CHECK(document.root().as<int>().value() == 12);
  CHECK(code_of(document.root().attr("m").as<int>()) == "EXTRACT_MISSING");
  CHECK(document.root().attr("m").as<int>().value_or(5) == 5);
  CHECK(document.root().attr("m").as<std::string>().value_or("none") == "none");
  CHECK(document.root().attr("n").as<std::string>().value_or("none") == "300");
  CHECK(printed(document.root().attr("n").as<std::uint8_t>().error()) ==
        "EXTRACT_INVALID: The text '300' of @n is not an integer from 0 to 255 (line 2, column 2)");
}

TEST_CASE("XPath runs from a node or a document, with variables of ordinary types") {
  const auto document = sound(parse("<r><i n='1'>a</i><i n='2'>b</i><i n='9007199254740992'>c</i></r>"));
  const XPathValue found = document.root().select("i[@n > 1]").value();
  CHECK((found.size() == 2 && !found.empty() && found[0].text() == "b" && !found[2]));
  CHECK(document.root().select("none").value().empty());
  CHECK(document.raw().root().select_one("i[last()]").value().text() == "c");
  CHECK(document.select("r/i").value().size() == 3);
  CHECK(document.select_one("r/i", {.namespaces = nullptr}).value().text() == "a");
  CHECK(code_of(document.root().select("i[")) == "XPATH_SYNTAX");
  CHECK(code_of(document.root().select_one("1")) == "XPATH_TYPE");
  CHECK(XPath::compile("count(r/i)").value().evaluate(document).value().number() == 3);

  const Map<XPathVariable> variables{{"int", 2},
                                     {"size", std::size_t{1}},
                                     {"view", std::string_view("c")},
                                     {"literal", "a"},
                                     {"text", found[0].attr("n").value()},
                                     {"long", 9007199254740993}};
  const auto select = [&](std::string_view path) {
    return texts_of(document.root().select(path, {.variables = &variables}).value());
  };
  CHECK(select("i[$int] | i[$size]") == "a,b,");
  CHECK(select("i[. = $view or . = $literal]") == "a,c,");
  CHECK(select("i[@n = $text]") == "b,");
  CHECK(select("i[@n = $long]").empty());
  CHECK(std::get<double>(variables.at("int")) == 2);
}

TEST_CASE("a node is a key") {
  const auto first = sound(parse("<a><b/><c/></a>"));
  const auto second = sound(parse("<a><b/><c/></a>"));
  const std::vector<Node> nodes{first.root().child("c"),     second.root().child("c"),
                                first.root().last_child(),   Node(),
                                second.root().child("none"), first.root()};
  CHECK(std::set(nodes.begin(), nodes.end()).size() == 4);
  CHECK(std::unordered_set(nodes.begin(), nodes.end()).size() == 4);
  CHECK(first.root() < first.root().child("b"));
  CHECK(first.root().child("b") < first.root().child("c"));
}

TEST_CASE("a node's value goes into a builder as the characters that it stands for") {
  static constexpr std::string_view source = "<a k='&lt;&amp;amp;'>1 &lt; <![CDATA[&2]]></a>";
  const auto copy_values = [](auto builder, const Mode& from) {
    const auto document = sound(from.parse(source));
    const Text value = document.root().attr("k").value();
    builder.begin("b").attr("k", value).text(document.root().select_one("text()").value().value());
    return builder.cdata(value).comment(value).processing_instruction("p", value).text(Text()).end().close();
  };
  const std::string expected =
      R"(<b k="&lt;&amp;amp;">1 &lt; &amp;2<![CDATA[<&amp;]]><!--<&amp;--><?p <&amp;?></b>)";
  for (const Mode& from : all_modes()) {
    CAPTURE(from);
    CHECK(written(sound(copy_values(DocumentBuilder<>(), from))) == expected);
    CHECK(written(sound(copy_values(DocumentBuilder<Config{Symbols::EXTERN_ABS, true}>(), from))) == expected);
  }
  const auto document = sound(parse(source));
  const Text value = document.root().attr("k").value();
  CHECK(written(sound(
            Editor(document).set_text(document.root(), value).set_attr(document.root(), "j", value).close())) ==
        R"(<a k="&lt;&amp;amp;" j="&lt;&amp;amp;">&lt;&amp;amp;</a>)");
}

TEST_CASE("EXTERN_ABS copies names, so they may be temporaries") {
  DocumentBuilder<Config{Symbols::EXTERN_ABS}> builder;
  builder.doctype(repeated("a", 20), repeated("p", 20), repeated("s", 20));
  builder.begin(repeated("a", 20)).attr(repeated("k", 20), "v").processing_instruction(repeated("t", 20), "d");
  const auto built = sound(builder.end().close());
  CHECK(built.doctype()->system_id == repeated("s", 20));
  CHECK(written(built.root()) == "<" + repeated("a", 20) + " " + repeated("k", 20) + "=\"v\"><?" +
                                     repeated("t", 20) + " d?></" + repeated("a", 20) + ">");
}

TEST_CASE("files are named by any kind of path, and streams are written to") {
  const std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("vs-xml-é-" + std::to_string(std::random_device()()));
  const std::string name = path.string();
  const std::string text = "<a>" + repeated("<b>é</b>", 20'000) + "</a>";
  const auto document = sound(parse(text));
  std::ofstream file(path, std::ios::binary);
  CHECK(code_of(write(document, file)) == "NONE");
  CHECK(written(sound(parse_file(path))) == text);
  CHECK(written(sound(parse_file<Config{Symbols::COMPRESS_ALL}>(name))) == text);
  CHECK(written(sound(parse_file(std::string_view(name + "x").substr(0, name.size())))) == text);
  CHECK(code_of(parse_file(name.c_str(), {.limits = {.max_bytes = text.size()}})) == "NONE");
  CHECK(code_of(parse_file(path, {.limits = {.max_bytes = text.size() - 1}})) == "LIMIT_BYTES");
  CHECK(code_of(parse_file(name + '\0' + "x")) == "IO");
  CHECK(code_of(parse_file(path.parent_path())) == "IO");
  file.close();
  CHECK(code_of(write(document, file)) == "IO");

  CHECK(code_of(save(document, path)) == "NONE");
  CHECK(written(sound(open(name))) == text);
  std::ofstream(path) << "<schema xmlns='http://www.w3.org/2001/XMLSchema'><element name='a'/></schema>";
  CHECK(Schema::load(path).value().validate(document).value().empty());
  CHECK(code_of(Schema::load({name.c_str(), name.c_str()})) == "NONE");
  CHECK(code_of(Schema::load(std::vector{path})) == "NONE");
  std::filesystem::remove(path);
  CHECK(parse_file(path).error().message().starts_with("Cannot open " + name));
}

TEST_CASE("errors are printed, and name what C++ offers") {
  const Error error = parse("<a>\n</b>").error();
  CHECK(printed(error.code()) == "TAG_MISMATCH");
  CHECK(printed(error) == "TAG_MISMATCH: " + std::string(error.message()) + " (line 2, column 1)");
  CHECK(printed(Error(ErrorCode::IO, "Lost")) == "IO: Lost");
  CHECK(printed(Issue{IssueCode::INVALID_VALUE, "Bad", "/a", 3, 4}) ==
        "INVALID_VALUE at /a: Bad (line 3, column 4)");
#if !VS_XML_NO_EXCEPT
  CHECK(std::string_view(Exception(error).what()).ends_with(" (line 2, column 1)"));
#endif

  const auto document = sound(parse("<a/>"));
  CHECK(Editor(document).remove(document.root().child("b")).close().error().message() ==
        "The target of a change is absent");

  const auto advises = [](std::string_view term, std::string_view input, const ParseOptions& options = {}) {
    return parse(input, options).error().message().find(term) != std::string_view::npos;
  };
  CHECK(advises("use parse_file", "feeds/news.xml"));
  CHECK(advises("limits.max_depth", "<a><b/></a>", {.limits = {.max_depth = 1}}));
  CHECK(advises("limits.max_bytes allows 1; raise it, or read the input with a RecordReader", "<a/>",
                {.limits = {.max_bytes = 1}}));
  CHECK(advises("limits.max_entity_expansion", "<!DOCTYPE a [<!ENTITY e 'ee'>]><a>&e;</a>",
                {.limits = {.max_entity_expansion = 1}}));
  CHECK(advises("html_entities = true", "<a>&nbsp;</a>"));
  CHECK(advises("namespaces = false", "<a:b:c/>"));
}

} // namespace tests

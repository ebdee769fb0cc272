#include "support.hpp"

namespace tests {

TEST_CASE("a document has a prolog and an epilog, a tree only its root") {
  DocumentBuilder<> document;
  document.comment("c").text("\n").begin("a").attr("k", "v").text("t").cdata("d").end();
  CHECK(written(sound(document.processing_instruction("p", " q").close())) ==
        "<!--c--><a k=\"v\">t<![CDATA[d]]></a><?p q?>");
  CHECK(written(sound(TreeBuilder<>().begin("a").comment("c").end().close())) == "<a><!--c--></a>");
  CHECK(code_of(TreeBuilder<>().comment("c").status()) == "BUILDER_MISUSE");
  CHECK(code_of(TreeBuilder<>().processing_instruction("p").status()) == "BUILDER_MISUSE");
  const auto source = sound(parse("<?xml version='1.0'?><!--c--><a/><?p?>"));
  CHECK(written(sound(TreeBuilder<>().append(source.node()).close())) == "<a/>");
}

TEST_CASE("adjacent text is one node, and empty text is none") {
  using enum Event;
  for (const Mode& mode : all_modes()) {
    CAPTURE(mode);
    const Calls calls{{BEGIN, "a"}, {TEXT, "a"}, {TEXT, "b"}, {TEXT, "c"}, {BEGIN, "b"}, {TEXT, ""}, {END}, {END}};
    const auto document = sound(mode.build(calls, {}));
    CHECK(document.root().first_child().value() == "abc");
    CHECK(written(document) == "<a>abc<b/></a>");
  }
}

TEST_CASE("each symbol mode shares what it says") {
  const std::string long_value(40, 'v');
  const std::string text = "<a>" + repeated("<b xmlns='urn:b' k='short'>" + long_value + "</b>", 2) + "</a>";
  for (const Mode& mode : modes<false>()) {
    CAPTURE(mode);
    const Symbols symbols = mode.config.symbols;
    const auto document = sound(mode.parse(text));
    const Node first = document.root().first_child();
    const Node second = first.next_sibling();
    const auto place = [](const Node& node) { return static_cast<const void*>(node.value().stored().data()); };
    CHECK((place(first.attr("xmlns")) == place(second.attr("xmlns"))) == (symbols >= Symbols::COMPRESS_LABELS));
    CHECK((place(first.attr("k")) == place(second.attr("k"))) == (symbols >= Symbols::COMPRESS_ALL));
    CHECK((place(first.first_child()) == place(second.first_child())) == (symbols == Symbols::COMPRESS_ALL));
    CHECK((place(first.first_child()) == &text[text.find(long_value)]) == (symbols <= Symbols::EXTERN_REL));

    const std::string_view inside = std::string_view(long_value).substr(1);
    const Calls calls{{Event::BEGIN, "a"}, {Event::ATTRIBUTE, "k", text}, {Event::TEXT, inside}, {Event::END}};
    if (symbols > Symbols::EXTERN_REL) continue;
    const auto built = sound(mode.build(calls, long_value));
    CHECK(place(built.root().first_child()) == inside.data());
    CHECK((place(built.root().attr("k")) == text.data()) == (symbols == Symbols::EXTERN_ABS));
  }
}

TEST_CASE("a custom store that fails or lies is an error") {
  struct Store {
    std::optional<std::size_t> answer;
    std::optional<std::size_t> intern(std::string_view, SymbolRole) { return answer; }
    std::string_view bytes() { return "other"; }
  };
  constexpr Config custom{.symbols = Symbols::COMPRESS_CUSTOM};
  for (Store store : {Store{}, Store{0}, Store{99}}) {
    const std::string_view expected = store.answer ? "BUILDER_MISUSE" : "OUT_OF_MEMORY";
    CHECK(code_of(DocumentBuilder<custom>(store).begin("a").end().close()) == expected);
    CHECK(code_of(parse<custom>("<a/>", store)) == expected);
  }
}

TEST_CASE("raw strings are stored and written as given, and compare as what they stand for") {
  using Builder = DocumentBuilder<Config{.raw_strings = true}>;
  const auto document = sound(Builder().begin("a").attr("k", "&#65;").text("&lt;>").cdata("&lt;").end().close());
  CHECK(written(document) == "<a k=\"&#65;\">&lt;><![CDATA[&lt;]]></a>");
  CHECK(document.root().attr("k").value() == "A");
  CHECK(document.root().text() == "<>&lt;");
  CHECK(document.raw().root().attr("k").value() == "&#65;");
  for (const std::string_view value : {"<", "&", "&nbsp;", "&#;"})
    CHECK(code_of(Builder().begin("a").text(value).status()) == "INVALID_REFERENCE");
  CHECK(code_of(Builder().begin("a").attr("k", "&#0;").status()) == "INVALID_CHARACTER");
}

TEST_CASE("comments and instructions that are not allowed are checked, then skipped") {
  constexpr Config bare{.allow_comments = false, .allow_procs = false};
  using Builder = DocumentBuilder<bare>;
  const auto built = sound(
      Builder().begin("a").text("x").comment("c").text("y").processing_instruction("p").text("z").end().close());
  const std::string_view text = "<a>x<!--c-->y<?p?>z</a>";
  CHECK(built.root().first_child().value() == "xyz");
  CHECK(outline(sound(parse<bare>(text)).node()) == outline(built.node()));
  CHECK(written(sound(parse<Config{.allow_comments = false}>(text))) == "<a>xy<?p?>z</a>");
  CHECK(written(sound(parse<Config{.allow_procs = false}>(text))) == "<a>x<!--c-->yz</a>");
  CHECK(code_of(Builder().comment("a--b").status()) == "INVALID_COMMENT");
  CHECK(code_of(Builder().processing_instruction("xml").status()) == "INVALID_PROCESSING_INSTRUCTION");
  CHECK(code_of(parse<bare>("<a><!--a--b--></a>")) == "INVALID_COMMENT");
}

TEST_CASE("reserve may come at any point and changes nothing") {
  DocumentBuilder<> builder;
  builder.reserve(2).begin("a").reserve(100, 100).attr("k", "v").reserve(1000).begin("b").text("x").text("y");
  CHECK(written(sound(builder.reserve(10'000, 10'000).text("z").end().end().close())) ==
        "<a k=\"v\"><b>xyz</b></a>");
  CHECK(code_of(DocumentBuilder<>().reserve(SIZE_MAX).status()) == "OUT_OF_MEMORY");
  CHECK(code_of(DocumentBuilder<>().reserve(0, SIZE_MAX).status()) == "OUT_OF_MEMORY");
}

TEST_CASE("each misuse has its code, and the first one stays") {
  using enum Event;
  const Call a{BEGIN, "a"};
  const std::vector<std::pair<Calls, std::string_view>> cases{
      {{}, "NO_ROOT"},
      {{a}, "UNCLOSED_ELEMENT"},
      {{{END}}, "BUILDER_MISUSE"},
      {{{ATTRIBUTE, "k"}}, "BUILDER_MISUSE"},
      {{a, {TEXT, "t"}, {ATTRIBUTE, "k"}}, "BUILDER_MISUSE"},
      {{a, a, {END}, {ATTRIBUTE, "k"}}, "BUILDER_MISUSE"},
      {{a, {END}, a}, "OUTSIDE_ROOT"},
      {{{TEXT, "t"}}, "OUTSIDE_ROOT"},
      {{{CDATA, ""}}, "OUTSIDE_ROOT"},
      {{a, {ATTRIBUTE, "k"}, {ATTRIBUTE, "k"}}, "DUPLICATE_ATTRIBUTE"},
      {{a, {ATTRIBUTE, "xmlns:p", "u"}, {ATTRIBUTE, "xmlns:q", "u"}, {ATTRIBUTE, "p:k"}, {ATTRIBUTE, "q:k"}},
       "DUPLICATE_ATTRIBUTE"},
      {{{BEGIN, ""}}, "INVALID_NAME"},
      {{{BEGIN, "1a"}, {TEXT, "\x01"}}, "INVALID_NAME"},
      {{{BEGIN, "a\xC3"}}, "INVALID_NAME"},
      {{{BEGIN, "a:b:c"}}, "INVALID_NAME"},
      {{a, {ATTRIBUTE, "k k"}}, "INVALID_NAME"},
      {{{BEGIN, "p:a"}}, "UNDECLARED_PREFIX"},
      {{a, {ATTRIBUTE, "xmlns:p", ""}}, "INVALID_NAMESPACE"},
      {{a, {ATTRIBUTE, "xmlns:xml", "u"}}, "INVALID_NAMESPACE"},
      {{a, {TEXT, "\x01"}}, "INVALID_CHARACTER"},
      {{a, {CDATA, "\xFF"}}, "INVALID_CHARACTER"},
      {{a, {ATTRIBUTE, "k", "\xEF\xBF\xBF"}}, "INVALID_CHARACTER"},
      {{{COMMENT, "\x02"}}, "INVALID_CHARACTER"},
      {{{COMMENT, "a--b"}}, "INVALID_COMMENT"},
      {{{COMMENT, "a-"}}, "INVALID_COMMENT"},
      {{{INSTRUCTION, ""}}, "INVALID_PROCESSING_INSTRUCTION"},
      {{{INSTRUCTION, "XmL"}}, "INVALID_PROCESSING_INSTRUCTION"},
      {{{INSTRUCTION, "p", "?>"}}, "INVALID_PROCESSING_INSTRUCTION"}};
  for (const Mode& mode : all_modes()) {
    CAPTURE(mode);
    for (std::size_t index = 0; index < cases.size(); ++index) {
      CAPTURE(index);
      CHECK(code_of(mode.build(cases[index].first, {})) == cases[index].second);
    }
  }
  DocumentBuilder<> closed;
  sound(closed.begin("a").end().close());
  CHECK(code_of(closed.close()) == "BUILDER_MISUSE");
  CHECK(code_of(DocumentBuilder<>().append(Node()).status()) == "BUILDER_MISUSE");
  CHECK(written(sound(DocumentBuilder<>({.namespaces = false}).begin("a:b:c").end().close())) == "<a:b:c/>");
}

TEST_CASE("append brings the namespace declarations that a node needs") {
  const auto source = sound(parse("<r xmlns:p='urn:p' xmlns:q='urn:q' p:k='v'><p:a><b/></p:a></r>"));
  const auto within = [](std::string_view name, std::string_view uri, const Node& node) {
    const auto built = DocumentBuilder<>().begin("n").attr(name, uri).append(node).end().close();
    return built ? written(*built) : std::string(code_of(built));
  };
  const Node element = source.root().first_child();
  const Node attribute = source.root().attr("p:k");
  CHECK(within("xmlns:p", "urn:p", element) == R"(<n xmlns:p="urn:p"><p:a><b/></p:a></n>)");
  CHECK(within("xmlns", "urn:n", element) == R"(<n xmlns="urn:n"><p:a xmlns:p="urn:p" xmlns=""><b/></p:a></n>)");
  CHECK(within("k", "1", attribute) == R"(<n k="1" p:k="v" xmlns:p="urn:p"/>)");
  CHECK(within("xmlns:p", "urn:other", attribute) == "INVALID_NAMESPACE");
}

TEST_CASE("an archive finds its documents by name, and survives a refused one") {
  ArchiveBuilder<Config{.symbols = Symbols::COMPRESS_ALL}> builder;
  CHECK(code_of(builder.add("z", "<z>same</z>")) == "NONE");
  CHECK(code_of(builder.add("z", "<y/>")) == "DUPLICATE_DOCUMENT");
  CHECK(code_of(builder.add("broken", "<y>")) == "UNEXPECTED_END");
  CHECK(code_of(builder.add("\x01", "<y/>")) == "INVALID_CHARACTER");
  CHECK(code_of(builder.add("", sound(parse(sample)))) == "NONE");
  const auto archive = sound(builder.begin_document("é").begin("e").text("same").end().end_document().close());
  CHECK(archive.size() == 3);
  CHECK(archive.name(2) == "é");
  CHECK(written(archive.get("").value()) == written(sound(parse(sample))));
  CHECK(!archive.get("broken"));
  CHECK(!archive[0].doctype());
  CHECK(!archive[2].doctype());
  const auto place = [&](std::string_view name) {
    return static_cast<const void*>(archive.raw().get(name).value().root().first_child().value().data());
  };
  CHECK(place("z") == place("é"));

  CHECK(!sound(ArchiveBuilder<>().close()).get("a"));
  CHECK(code_of(ArchiveBuilder<>().begin("a").status()) == "BUILDER_MISUSE");
  CHECK(code_of(ArchiveBuilder<>().end_document().status()) == "BUILDER_MISUSE");
  CHECK(code_of(ArchiveBuilder<>().begin_document("a").begin_document("b").status()) == "BUILDER_MISUSE");
  CHECK(code_of(ArchiveBuilder<>().begin_document("a").begin("a").end().close()) == "BUILDER_MISUSE");
}

} // namespace tests

#include "support.hpp"

namespace tests {
namespace {

std::string indented(std::string_view text) { return written(sound(parse(text)).root(), {.indent = " "}); }

} // namespace

TEST_CASE("the writer escapes what would not be read back") {
  DocumentBuilder<> builder;
  builder.begin("a").attr("k", "<>&\"'\t\n\r").text("<>&\"'\t\n\r]]>").cdata("a]]>b\rc").end();
  CHECK(written(sound(builder.close())) ==
        "<a k=\"&lt;>&amp;&quot;'&#9;&#10;&#13;\">&lt;&gt;&amp;\"'\t\n&#13;]]&gt;"
        "<![CDATA[a]]]]><![CDATA[>b]]>&#13;<![CDATA[c]]></a>");
  for (const Mode& mode : modes<true>())
    CHECK(written(sound(mode.parse("<a k='\"'>]]&gt;</a>"))) == "<a k=\"&quot;\">]]&gt;</a>");
}

TEST_CASE("text that is joined from pieces is still escaped") {
  for (const Mode& mode : all_modes()) {
    CAPTURE(mode);
    const auto document = sound(mode.parse("<!DOCTYPE a [<!ENTITY e ']]'><!ENTITY q '\"'>]><a k='&q;'>&e;></a>"));
    CHECK(written(document.root()) == "<a k=\"&quot;\">]]&gt;</a>");
  }
  constexpr Config skipping{.raw_strings = true, .allow_comments = false};
  CHECK(written(sound(parse<skipping>("<a>]]<!---->></a>"))) == "<a>]]&gt;</a>");
}

TEST_CASE("the writer takes any node") {
  const auto document = sound(parse(sample));
  CHECK(written(document.root().attr("k")) == "k=\"1 &lt; 2\"");
  CHECK(written(document.root().first_child()) == "one &amp; é");
  CHECK(written(document.node().first_child()) == "<!--before-->");
  CHECK(written(Node()).empty());
  CHECK(to_bytes(Node()).value().size() == 0);
  std::string expected(sample);
  CHECK(to_bytes(document).value().chars() == expected.replace(expected.find("&e;"), 3, "é"));
}

TEST_CASE("a declaration names the encoding that is written") {
  const auto latin = sound(parse("<?xml version='1.0' encoding='ISO-8859-1'?><a>\xE9</a>"));
  CHECK(written(latin) == R"(<?xml version="1.0" encoding="UTF-8"?><a>é</a>)");
  CHECK(written(latin, {.declaration = false}) == "<a>é</a>");
  CHECK(written(sound(parse("<a/>")), {.declaration = true}) == R"(<?xml version="1.0" encoding="UTF-8"?><a/>)");
}

TEST_CASE("a subtree carries the namespace declarations that it needs") {
  const auto document = sound(parse("<r xmlns='urn:d' xmlns:p='urn:p' xmlns:q='urn:q'><a/><p:b><c q:k=''/></p:b>"
                                    "<p:d xmlns:p='urn:own'/><p:e type='q:t'/><f xmlns=''><g/></f></r>"));
  const Node root = document.root();
  CHECK(written(root.child("a")) == R"(<a xmlns="urn:d"/>)");
  CHECK(written(root.child("p:b")) == R"(<p:b xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:q"><c q:k=""/></p:b>)");
  CHECK(written(root.child("p:d")) == R"(<p:d xmlns:p="urn:own"/>)");
  CHECK(written(root.child("p:e")) == R"(<p:e xmlns:p="urn:p" xmlns:q="urn:q" type="q:t"/>)");
  CHECK(written(root.child("f").child("g")) == "<g/>");
}

TEST_CASE("indenting replaces layout and leaves content alone") {
  CHECK(indented("<a><b><c/></b><!--d--><e>t</e></a>") == "<a>\n <b>\n  <c/>\n </b>\n <!--d-->\n <e>t</e>\n</a>");
  CHECK(indented("<a>\n\t\t<b> </b>\n\n</a>") == "<a>\n <b> </b>\n</a>");
  for (const std::string_view mixed :
       {"<p>t<b><i/></b></p>", "<p><b>a</b> <i>b</i></p>", "<p><![CDATA[]]><b/></p>",
        "<p xml:space=\"preserve\">\n\t<b><i/></b></p>"}) {
    CHECK(indented(mixed) == mixed);
  }
  const auto document = sound(parse("<a xml:space='preserve'><b><c/></b><d xml:space='default'><e/></d></a>"));
  CHECK(written(document.root().child("b"), {.indent = "\t"}) == "<b><c/></b>");
  CHECK(written(document.root().child("d"), {.indent = "\t"}) == "<d xml:space=\"default\">\n\t<e/>\n</d>");
  CHECK(written(sound(parse("<!--c--><a/>")), {.indent = " "}) == "<!--c-->\n<a/>\n");
  CHECK(code_of(to_string(document, {.indent = "x"})) == "INVALID_CHARACTER");
}

TEST_CASE("a sink gets chunks, and none after it refuses") {
  const std::string name(20'000, 'n');
  const std::string text = "<" + name + ">" + repeated("<b k=\"&quot;\">t&amp;</b>", 2000) +
                           repeated("&lt;", 9000) + std::string(40'000, 't') + "</" + name + ">";
  const auto document = sound(parse(text));
  std::string joined;
  CHECK(code_of(write(document, [&](std::string_view chunk) { joined += chunk; })) == "NONE");
  CHECK((joined == text));
  int calls = 0;
  CHECK(code_of(write(document, [&](std::string_view) { return ++calls < 2; })) == "IO");
  CHECK(calls == 2);
}

TEST_CASE("depth needs no stack") {
  const std::string text = repeated("<a>", 30'000) + "t" + repeated("</a>", 30'000);
  const auto document = sound(parse(text, {.limits = {.max_depth = 30'000}}));
  CHECK((written(sound(DocumentBuilder<>().append(document.root()).close())) == text));
}

TEST_CASE("a carriage return from an entity stays in CDATA, and is a line end in a comment") {
  const auto document = sound(parse("<!DOCTYPE a [<!ENTITY e '<!--&#13;--><![CDATA[x&#13;y]]>'>]><a>&e;</a>"));
  const auto again = sound(parse(written(document)));
  CHECK(document.root().first_child().value() == "\r");
  CHECK(again.root().first_child().value() == "\n");
  CHECK(again.root().text() == "x\ry");
}

} // namespace tests

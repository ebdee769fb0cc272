#include "generator.hpp"

namespace tests {

TEST_CASE("build, write and parse give the same tree in every mode") {
  for (std::uint32_t seed = 0; seed < 16; ++seed) {
    CAPTURE(seed);
    const Generator plain(seed, 4 * seed);
    const Generator escaped(seed, 4 * seed, true);
    const auto model = sound(play(DocumentBuilder<>(), plain.calls));
    const std::string expected = outline(model.node());
    std::string text;
    for (const Call& call : plain.calls)
      text += call.event == Event::TEXT || call.event == Event::CDATA ? call.first : "";
    CHECK(model.root().text() == text);

    for (const Mode& mode : all_modes()) {
      CAPTURE(mode);
      const Generator& source = mode.config.raw_strings ? escaped : plain;
      const auto built = sound(mode.build(source.calls, source.buffer));
      const std::string xml = written(built);
      const auto parsed = sound(mode.parse(xml));
      CHECK(outline(built.node()) == expected);
      CHECK(outline(parsed.node()) == expected);
      CHECK(outline(sound(parse(written(parsed))).node()) == expected);
      CHECK(outline(sound(mode.copy(model.node())).node()) == expected);
      CHECK(outline(sound(DocumentBuilder<>().append(parsed.node()).close()).node()) == expected);
      CHECK(outline(sound(mode.archive(built)).get("a").value().node()) == expected);
    }
  }
}

TEST_CASE("a document of many windows is the same tree in every mode") {
  const Generator source(1, 7000);
  const std::string xml = written(sound(play(DocumentBuilder<>(), source.calls)));
  CHECK(xml.size() > std::size_t{128} << 10);
  for (const Mode& mode : all_modes()) {
    CAPTURE(mode);
    const auto parsed = sound(mode.parse(xml));
    CHECK((written(parsed) == xml));
  }
}

TEST_CASE("every subtree keeps its namespaces when it is written or copied alone") {
  const auto names = [](const Node& top) {
    std::string all(top.namespace_uri());
    for (const Node node : top.descendants()) all.append(" ").append(node.namespace_uri());
    return all.append(top.attr("p:k").namespace_uri());
  };
  for (std::uint32_t seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    const Generator source(seed, 60, true);
    const auto document = sound(play(DocumentBuilder<Config{.raw_strings = true}>(), source.calls));
    for (const Node node : document.root().descendants()) {
      if (node.kind() != Kind::ELEMENT) continue;
      CHECK(names(sound(parse(written(node))).root()) == names(node));
      TreeBuilder<> host;
      host.begin("host").attr("xmlns", "urn:host").attr("xmlns:p", "urn:1").append(node).end();
      CHECK(names(sound(host.close()).root().first_child()) == names(node));
    }
  }
}

TEST_CASE("indenting twice changes nothing more") {
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Generator source(seed, seed % 12);
    const std::string once = written(sound(play(DocumentBuilder<>(), source.calls)), {.indent = "  "});
    CHECK(written(sound(parse(once)), {.indent = "  "}) == once);
  }
}

} // namespace tests

// Builds a document, turns it into an image, and writes the loaded image as XML.
#include <iostream>

#include <vs-xml/vs-xml.hpp>

using namespace VS_XML_NS;

int main() {
  DocumentBuilder<Config{.symbols = Symbols::COMPRESS_ALL}> builder;
  builder.begin("shelf");
  for (const char* title : {"Pride & Prejudice", "Emma"})
    builder.begin("book").attr("by", "Austen").text(title).end();
  const auto built = builder.end().close();
  if (!built) {
    std::cerr << built.error() << '\n';
    return 1;
  }
  const Bytes image = to_image(*built).value();
  const Document loaded = load(image).value();
  std::cout << to_string(loaded, {.indent = "  "}).value();
}

// Parses a document and walks it.
#include <iostream>

#include <vs-xml/vs-xml.hpp>

int main() {
  const auto document = VS_XML_NS::parse(R"(
    <shelf xmlns:dc="http://purl.org/dc/elements/1.1/">
      <book id="1"><dc:title>Pride &amp; Prejudice</dc:title></book>
      <book id="2"><dc:title>Emma</dc:title></book>
    </shelf>)");
  if (!document) {
    std::cerr << document.error() << '\n' << document.error().excerpt() << '\n';
    return 1;
  }
  for (const auto book : document->root().children("book"))
    std::cout << book.attr("id").value() << ": " << book.child("{*}title").text() << '\n';
}

// Parses with a symbol store of its own, which keeps equal short strings once.
#include <iostream>

#include <vs-xml/vs-xml.hpp>

#include "short_string_store.hpp"

using namespace VS_XML_NS;

int main() {
  example::ShortStringStore store;
  const auto document =
      parse<Config{.symbols = Symbols::COMPRESS_CUSTOM}>("<log><at level='info'/><at level='info'/></log>", store);
  std::cout << to_string(document.value()).value() << "\nsymbols: " << store.bytes() << '\n';
}

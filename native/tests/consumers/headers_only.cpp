// Prints the text of an image, and links no library.
#include <filesystem>
#include <fstream>
#include <iostream>

#include <vs-xml/document.hpp>

int main(int, char** arguments) {
  std::vector<std::byte> bytes(std::filesystem::file_size(arguments[1]));
  std::ifstream(arguments[1], std::ios::binary).read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes));
  std::cout << VS_XML_NS::Document::view(bytes).value().root().text() << '\n';
}

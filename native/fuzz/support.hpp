// Inputs are text wherever they can be, so that seeds and findings are easy to read.
#pragma once

#include <vs-xml/vs-xml.hpp>

#include "../tests/outline.hpp"
#include "image/verify.hpp"

namespace fuzz {

using namespace VS_XML_NS;
using tests::outline;

inline void require(bool condition, const char* claim) {
  if (condition) return;
  std::fprintf(stderr, "It is not so that %s\n", claim);
  std::abort();
}

inline void require_equal(const std::string& left, const std::string& right, const char* claim) {
  if (left != right) std::fprintf(stderr, "%s\n--- against ---\n%s\n", left.c_str(), right.c_str());
  require(left == right, claim);
}

inline void require_sound(detail::Image image) {
  require(detail::verify_structure(image).has_value(), "the structure is sound");
}

/// Takes what stands before `separator` from the front of `input`, and drops the separator.
inline std::string_view take_until(std::string_view& input, char separator) {
  const std::string_view taken = input.substr(0, input.find(separator));
  input.remove_prefix(std::min(taken.size() + 1, input.size()));
  return taken;
}

/// What the first line of an input chooses, by the characters that it holds.
struct Choices {
  explicit Choices(std::string_view first_line) : line(first_line) {
    options.lenient = has('l');
    options.html_entities = has('h');
    options.positions = has('P');
    options.ancestors = has('a');
    options.namespaces = !has('n');
    options.encoding = has('u') ? "UTF-16LE" : has('w') ? "windows-1252" : "";
    options.limits.max_depth = has('d') ? 3 : 2048;
    options.limits.max_entity_expansion = 20'000;
    config = {Symbols::OWNED, has('r'), !has('c'), !has('p')};
    for (const char digit : std::string_view("0134")) {
      if (has(digit)) config.symbols = static_cast<Symbols>(digit - '0');
    }
  }

  [[nodiscard]] bool has(char letter) const { return line.find(letter) != std::string_view::npos; }
  [[nodiscard]] detail::Setup setup(std::string_view text) const { return {config, options.namespaces, text}; }
  [[nodiscard]] Result<Stored<Document>> parse(std::string_view text) const {
    return detail::stored_as<Document>(detail::parse_document(text, setup(text), options));
  }

  std::string_view line;
  Config config;
  ParseOptions options;
};

} // namespace fuzz

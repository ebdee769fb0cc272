#pragma once

#include <random>

#include "support.hpp"

namespace tests {

/// The builder calls of a well-formed document, the same for one seed on every platform.
class Generator {
public:
  /// With `escapes`, text and attribute values suit `raw_strings`; they stand for the same characters.
  Generator(std::uint32_t seed, std::size_t nodes, bool escapes = false) : random_(seed), escapes_(escapes) {
    // The calls point into the buffer, so it must not move.
    buffer.reserve(4096 * (nodes + 2));
    if (below(2) == 0) calls.push_back({Event::COMMENT, "first"});
    start_tag(true);
    std::size_t depth = 1;
    while (nodes-- > 0) {
      const std::size_t choice = below(12);
      if (choice < 3) {
        start_tag(false);
        ++depth;
      } else if (choice < 6 && depth > 1) {
        calls.push_back({Event::END});
        --depth;
      } else if (choice < 9) {
        calls.push_back({Event::TEXT, value(escapes_)});
      } else if (choice == 9) {
        calls.push_back({Event::CDATA, value(false)});
      } else if (choice == 10) {
        calls.push_back({Event::COMMENT, value(false)});
      } else {
        calls.push_back({Event::INSTRUCTION, "target", value(false)});
      }
    }
    calls.insert(calls.end(), depth, {Event::END});
    if (below(2) == 0) calls.push_back({Event::INSTRUCTION, "last"});
  }
  Generator(const Generator&) = delete;
  Generator& operator=(const Generator&) = delete;

  std::size_t below(std::size_t limit) { return random_() % limit; }
  std::string_view one_of(std::initializer_list<std::string_view> all) { return all.begin()[below(all.size())]; }

  Calls calls;
  std::string buffer;

private:
  void start_tag(bool is_root) {
    calls.push_back({Event::BEGIN, one_of({"a", "b", "p:a", "名前", "a-name-of-more-than-thirty-two-bytes.1"})});
    for (const std::string_view name : {"k", "p:k", "ключ", "xml:lang"}) {
      if (below(4) == 0) calls.push_back({Event::ATTRIBUTE, name, value(escapes_)});
    }
    if (is_root || below(8) == 0)
      calls.push_back({Event::ATTRIBUTE, "xmlns:p", one_of({"urn:1", escapes_ ? "urn:&amp;" : "urn:&"})});
    if (below(8) == 0) calls.push_back({Event::ATTRIBUTE, "xmlns", one_of({"", "urn:1", "urn:2"})});
  }

  std::string_view value(bool escapes) {
    const std::size_t start = buffer.size();
    for (std::size_t count = below(6); count > 0; --count) {
      const std::string_view piece = one_of({"x",  "word", " ", "\t",  "\n", "\r", "\r\n", "<",   ">",    "&",
                                             "\"", "'",    "]", "]]>", "é",  "€",  "😀",   "p:x", "amp;", ""});
      if (piece.empty()) buffer.append(below(100), 'y');
      buffer += escapes && piece == "<" ? "&#60;" : escapes && piece == "&" ? "&amp;" : piece;
    }
    return std::string_view(buffer).substr(start);
  }

  std::mt19937 random_;
  bool escapes_;
};

} // namespace tests

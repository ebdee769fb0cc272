#pragma once

#include "build/assembler.hpp"
#include "parse/marked_text.hpp"
#include "parse/name_cache.hpp"

namespace VS_XML_NS::detail {

/// Reads the tags and text that most of a document is made of, with its whole state in registers. It knows no
/// error: at whatever is not plainly well-formed, has a name that is not resolved yet, or needs more memory, it
/// stops, and elements.cpp reads that token.
struct ShortPath {
  const MarkedText& text;
  const NameCache& names;
  Assembler& assembler;
  /// It reads no token that starts here or later.
  const char* limit;
  /// It leaves more than this many elements open, as there are at the start.
  std::size_t floor;
  std::size_t max_depth;
  /// False in an entity's text, where a carriage return stays.
  bool is_input;
  /// How far ahead of the text to prefetch.
  std::uintptr_t lookahead;

  /// Each returns the start of the first token that it has not read. The storage must copy values.
  [[nodiscard]] const char* read(const char* at) const;
  [[nodiscard]] VS_XML_WITH_AVX2 const char* read_with_avx2(const char* at) const;
};

} // namespace VS_XML_NS::detail

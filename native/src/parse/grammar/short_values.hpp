// How the short path copies text and attribute values that hold references or line ends.
#pragma once

#include "parse/grammar/short_path.hpp"
#include "support/characters.hpp"

namespace VS_XML_NS::detail {

/// Copies at least one piece.
VS_XML_INLINE void copy_pieces(char* to, const char* from, std::size_t size) {
  std::size_t done = 0;
  do copy_piece(to + done, from + done);
  while ((done += piece_size) < size);
}

struct Copied {
  /// The '<' or the quote that ends it, or null if it is left to the general code.
  const char* stop;
  std::uint32_t size;
  std::uint32_t flags;
};

/// No reference is shorter than its character, so `out` needs no more room than the input has, and a piece.
Copied copy_text(const ShortPath& path, const char* at, const char* limit, char* out);
Copied copy_value(const ShortPath& path, const char* quote, const char* limit, char* out);

} // namespace VS_XML_NS::detail

#pragma once

#include <array>

#include "build/spellings.hpp"

namespace VS_XML_NS::detail {

/// Finds the spelling of a recent name with one multiplication and one comparison. Names that share a
/// slot push each other out and cost a look-up in `Spellings`, whose hash is keyed.
class NameCache {
public:
  NameCache() { clear(); }

  /// The name has eight readable bytes on each side.
  VS_XML_INLINE Spelling* find(const char* name, std::size_t size) {
    const NameKey key = NameKey::of_padded(name, size);
    Spelling* const spelling = slot(key, size);
    return spelling->matches_padded(name, size, key) ? spelling : nullptr;
  }

  void add(Spelling& spelling) { slot(spelling.key, spelling.text.size()) = &spelling; }
  void clear() { slots_.fill(&none_); }

private:
  static constexpr int slot_bits = 12;

  VS_XML_INLINE Spelling*& slot(NameKey key, std::size_t size) {
    return slots_[((key.head >> 7) + key.tail * 3 + size) * 0x9E37'79B9'7F4A'7C15 >> (64 - slot_bits)];
  }

  /// Its text holds a space, as no name does.
  Spelling none_{.key = {' ', ' '}, .text = "        ", .as_element = {}, .as_attribute = {}};
  std::array<Spelling*, std::size_t{1} << slot_bits> slots_;
};

} // namespace VS_XML_NS::detail

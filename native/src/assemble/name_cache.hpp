#pragma once

#include <array>

#include "assemble/spellings.hpp"

namespace VS_XML_NS::detail {

/// Finds the spelling of a recent name with one multiplication and one comparison. Names that share a
/// slot push each other out and cost a look-up in `Spellings`, whose hash is keyed.
class NameCache {
public:
  NameCache() { clear(); }

  /// `NameKey::width` bytes can be read from the start of the name.
  VS_XML_INLINE Spelling* find(const char* name, std::size_t size) const {
    Spelling* const spelling = slots_[slot(name, size)];
    return spelling->matches_padded(name, size) ? spelling : nullptr;
  }

  void add(Spelling& spelling) { slots_[slot(spelling.text.data(), spelling.text.size())] = &spelling; }
  void clear() { slots_.fill(&none_); }

private:
  static constexpr int slot_bits = 12;

  VS_XML_INLINE static std::size_t slot(const char* name, std::size_t size) {
    const auto mix = [](std::uint64_t first, std::uint64_t second) {
      return static_cast<std::size_t>((first + std::rotl(second, 29)) * 0x9E37'79B9'7F4A'7C15 >> (64 - slot_bits));
    };
    if (size >= NameKey::width) [[unlikely]]
      return mix(load_word(name) + 3 * load_word(name + 8) + size, load_word(name + size - 8));
    const NameKey key = NameKey::of_padded(name, size);
    return mix(key.low, key.high);
  }

  /// No text has this key.
  Spelling none_{.key = {0, 1}, .text = {}, .as_element = {}, .as_attribute = {}};
  std::array<Spelling*, std::size_t{1} << slot_bits> slots_;
};

} // namespace VS_XML_NS::detail

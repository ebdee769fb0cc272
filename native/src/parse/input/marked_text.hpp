#pragma once

#include <bit>
#include <string_view>
#include <utility>

#include "scan/kernel.hpp"
#include "support/compiler.hpp"

namespace VS_XML_NS::detail {

VS_XML_INLINE std::size_t length(const char* begin, const char* end) {
  return static_cast<std::size_t>(end - begin);
}

/// A bitmap that is looked up by the address of a byte of its text.
class Bitmap {
public:
  Bitmap() = default;
  /// `text` is a multiple of 8.
  Bitmap(const std::uint8_t* bits, const char* text)
      : origin_(reinterpret_cast<std::uintptr_t>(bits) - reinterpret_cast<std::uintptr_t>(text) / 8) {}

  /// The first marked byte from `at` on. There must be one.
  VS_XML_INLINE const char* next(const char* at) const {
    std::uint64_t bits = bits_from(at);
    while (bits == 0) [[unlikely]] {
      at += reach;
      bits = bits_from(at);
    }
    return at + std::countr_zero(bits);
  }

  /// The first two marked bytes from `at` on; the first twice if that is the NUL.
  VS_XML_INLINE std::pair<const char*, const char*> next_two(const char* at) const {
    const std::uint64_t bits = bits_from(at);
    const std::uint64_t later = bits & (bits - 1);
    if (later != 0) [[likely]]
      return {at + std::countr_zero(bits), at + std::countr_zero(later)};
    const char* const first = next(at);
    return {first, *first == '\0' ? first : next(first + 1)};
  }

  VS_XML_INLINE bool is_clear(const char* at, std::size_t size) const {
    for (; size > reach; size -= reach, at += reach) [[unlikely]] {
      if ((bits_from(at) << (64 - reach)) != 0) return false;
    }
    return is_clear_near(at, size);
  }

  /// Only right for a size up to `reach`.
  VS_XML_INLINE bool is_clear_near(const char* at, std::size_t size) const {
    return (bits_from(at) & ((std::uint64_t{1} << size % 64) - 1)) == 0;
  }

private:
  /// One load covers at least this many bytes.
  static constexpr std::size_t reach = 56;

  VS_XML_INLINE std::uint64_t bits_from(const char* at) const {
    const auto address = reinterpret_cast<std::uintptr_t>(at);
    return load_word(reinterpret_cast<const void*>(origin_ + address / 8)) >> address % 8;
  }

  std::uintptr_t origin_ = 0;
};

/// Valid UTF-8 with its marks. A NUL follows it that is marked as every kind of stop, and a block before the
/// text and after that NUL can be read: so the grammar needs no check for the end.
struct MarkedText {
  std::string_view text;
  Bitmap text_stops;
  Bitmap value_stops;
  Bitmap name_stops;
  Bitmap non_ascii;

  [[nodiscard]] const char* end() const { return text.data() + text.size(); }
};

/// The memory of a marked text: padding, the text, padding, and the four bitmaps.
class MarkedMemory {
public:
  static constexpr std::size_t size_for(std::size_t capacity) { return 2 * block_size + padded(capacity) * 3 / 2; }

  MarkedMemory() = default;
  MarkedMemory(void* memory, std::size_t capacity);

  [[nodiscard]] char* text() const { return text_; }
  /// Marks the bytes from `from` to `size`, and returns where the first illegal one stands, or `size`.
  [[nodiscard]] std::size_t mark(const Kernel& kernel, std::size_t from, std::size_t size) const;
  /// Ends the text at `size`, within what is marked.
  [[nodiscard]] MarkedText end_at(std::size_t size) const;
  /// Takes over text and marks from `source`, which may be this memory. `from` is a multiple of `block_size`.
  void take(const MarkedMemory& source, std::size_t from, std::size_t to) const;

private:
  static constexpr std::size_t padded(std::size_t size) { return (size / block_size + 2) * block_size; }

  char* text_ = nullptr;
  Marks marks_{};
};

} // namespace VS_XML_NS::detail

#pragma once

#include <cstdint>
#include <cstring>

#include <vs-xml/config.hpp>

#if defined(__GNUC__) || defined(__clang__)
#define VS_XML_INLINE [[gnu::always_inline]] inline
#define VS_XML_NOINLINE [[gnu::noinline]]
#define VS_XML_COLD [[gnu::cold, gnu::noinline]]
#else
#define VS_XML_INLINE __forceinline
#define VS_XML_NOINLINE __declspec(noinline)
#define VS_XML_COLD __declspec(noinline)
#endif

// For a second copy of a function, to run where the kernel in use says that the processor has AVX2 and BMI2.
#if defined(__x86_64__) && (defined(__GNUC__) || defined(__clang__))
#define VS_XML_WITH_AVX2 [[gnu::target("avx2,bmi,bmi2,popcnt")]]
#else
#define VS_XML_WITH_AVX2
#endif

namespace VS_XML_NS::detail {

/// Starts to fetch memory that will be read soon. The address need not be valid.
VS_XML_INLINE void prefetch([[maybe_unused]] std::uintptr_t address) {
#if defined(__GNUC__) || defined(__clang__)
  __builtin_prefetch(reinterpret_cast<const void*>(address), 0, 2);
#endif
}

inline constexpr std::size_t piece_size = 32;

/// Copies `piece_size` bytes, with one load and one store where registers are that wide.
VS_XML_INLINE void copy_piece(char* to, const char* from) {
#if defined(__GNUC__) || defined(__clang__)
  using Piece [[gnu::vector_size(piece_size), gnu::aligned(1), gnu::may_alias]] = char;
  *reinterpret_cast<Piece*>(to) = *reinterpret_cast<const Piece*>(from);
#else
  std::memcpy(to, from, piece_size);
#endif
}

/// Times a byte, it is a word of eight such bytes.
inline constexpr std::uint64_t each_byte = 0x0101'0101'0101'0101;

/// Eight bytes from any address.
VS_XML_INLINE std::uint64_t load_word(const void* from) {
  std::uint64_t word = 0;
  std::memcpy(&word, from, sizeof word);
  return word;
}

} // namespace VS_XML_NS::detail

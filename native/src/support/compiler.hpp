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

namespace VS_XML_NS::detail {

/// Eight bytes from any address.
VS_XML_INLINE std::uint64_t load_word(const void* from) {
  std::uint64_t word = 0;
  std::memcpy(&word, from, sizeof word);
  return word;
}

} // namespace VS_XML_NS::detail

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

// For a second copy of a function, to run where the kernel in use says that the processor has BMI2.
#if defined(__x86_64__) && (defined(__GNUC__) || defined(__clang__))
#define VS_XML_WITH_BMI2 [[gnu::target("bmi,bmi2")]]
#else
#define VS_XML_WITH_BMI2
#endif

namespace VS_XML_NS::detail {

/// Starts to fetch memory that will be read soon. The address need not be valid.
VS_XML_INLINE void prefetch([[maybe_unused]] std::uintptr_t address) {
#if defined(__GNUC__) || defined(__clang__)
  __builtin_prefetch(reinterpret_cast<const void*>(address), 0, 2);
#endif
}

/// Eight bytes from any address.
VS_XML_INLINE std::uint64_t load_word(const void* from) {
  std::uint64_t word = 0;
  std::memcpy(&word, from, sizeof word);
  return word;
}

} // namespace VS_XML_NS::detail

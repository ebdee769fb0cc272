// What this processor and its operating system can run. The build's run probe includes this file too,
// so it depends on nothing of the project.
#pragma once

#if defined(_M_X64) && !defined(__clang__)
#include <intrin.h>
#elif defined(__x86_64__)
#include <cpuid.h>
#endif

namespace {

struct ProcessorFeatures {
  bool avx2 = false;
  bool avx512 = false;
};

inline ProcessorFeatures processor_features() {
#if defined(__x86_64__) || defined(_M_X64)
  enum : unsigned char { EAX, EBX, ECX, EDX };
  const auto has = [](unsigned leaf, int word, unsigned bits) {
#if defined(_M_X64) && !defined(__clang__)
    int words[4];
    __cpuid(words, 0);
    if (static_cast<unsigned>(words[EAX]) < leaf) return false;
    __cpuidex(words, static_cast<int>(leaf), 0);
#else
    unsigned words[4];
    if (__get_cpuid_count(leaf, 0, &words[EAX], &words[EBX], &words[ECX], &words[EDX]) == 0) return false;
#endif
    return (static_cast<unsigned>(words[word]) & bits) == bits;
  };
  constexpr unsigned popcnt_osxsave_avx = 1U << 23 | 1U << 27 | 1U << 28;
  constexpr unsigned bmi_avx2_bmi2 = 1U << 3 | 1U << 5 | 1U << 8;
  constexpr unsigned avx512f_avx512bw = 1U << 16 | 1U << 30;
  // Not used, but it marks the processors that do not lower their clock much for 512-bit work.
  constexpr unsigned avx512vbmi2 = 1U << 6;
  if (!has(1, ECX, popcnt_osxsave_avx)) return {};

#if defined(_M_X64) && !defined(__clang__)
  const auto saved_state = static_cast<unsigned>(_xgetbv(0));
#else
  unsigned saved_state = 0;
  __asm__("xgetbv" : "=a"(saved_state) : "c"(0) : "edx");
#endif
  const bool avx2 = (saved_state & 0x06) == 0x06 && has(7, EBX, bmi_avx2_bmi2);
  return {avx2, avx2 && (saved_state & 0xE0) == 0xE0 && has(7, EBX, avx512f_avx512bw) && has(7, ECX, avx512vbmi2)};
#else
  return {};
#endif
}

} // namespace

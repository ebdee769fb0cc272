#include "scan/algorithms.hpp"

#if VS_XML_HAS_AVX512

#include <immintrin.h>

namespace VS_XML_NS::detail {
namespace {

struct Mask {
  __mmask64 lanes;

  Mask operator&(Mask other) const { return {lanes & other.lanes}; }
  Mask operator|(Mask other) const { return {lanes | other.lanes}; }
  Mask operator^(Mask other) const { return {lanes ^ other.lanes}; }
  [[nodiscard]] std::uint64_t bits() const { return lanes; }
};

struct Vector {
  static constexpr std::size_t width = 64;
  __m512i bytes;

  static Vector load(const char* from) { return {_mm512_loadu_si512(from)}; }
  void store(char* to) const { _mm512_storeu_si512(to, bytes); }
  static __m512i splat(std::uint8_t byte) { return _mm512_set1_epi8(static_cast<char>(byte)); }
  Mask operator==(std::uint8_t byte) const { return {_mm512_cmpeq_epi8_mask(bytes, splat(byte))}; }
  Mask operator<=(std::uint8_t byte) const { return {_mm512_cmple_epu8_mask(bytes, splat(byte))}; }
  Mask operator>=(std::uint8_t byte) const { return {_mm512_cmpge_epu8_mask(bytes, splat(byte))}; }
  static std::size_t count(std::uint64_t bits) { return static_cast<std::size_t>(_mm_popcnt_u64(bits)); }
  static std::size_t first(std::uint64_t bits) { return _tzcnt_u64(bits); }
};

} // namespace

const Kernel avx512_kernel = Algorithms<Vector>::kernel("avx512", true);

} // namespace VS_XML_NS::detail

#endif

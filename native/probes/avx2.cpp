#include <immintrin.h>

int main(int count, char**) {
  const int bits = _mm256_movemask_epi8(_mm256_min_epu8(_mm256_set1_epi32(count), _mm256_set1_epi8(1)));
  return static_cast<int>(_mm_popcnt_u64(_tzcnt_u64(static_cast<unsigned>(bits))));
}

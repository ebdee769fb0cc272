#include <immintrin.h>

int main(int, char** arguments) {
  const __m512i bytes = _mm512_loadu_si512(arguments);
  return static_cast<int>(_mm_popcnt_u64(_tzcnt_u64(_mm512_cmple_epu8_mask(bytes, _mm512_set1_epi8(1)))));
}

#include <emmintrin.h>

int main(int count, char**) { return _mm_movemask_epi8(_mm_min_epu8(_mm_set1_epi32(count), _mm_set1_epi8(1))); }

#include <wasm_simd128.h>

int main(int, char** arguments) { return static_cast<int>(wasm_i8x16_bitmask(wasm_v128_load(arguments))); }

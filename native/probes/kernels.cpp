// Prints the kernels that this processor can run, of those that not every processor of its kind can.
#include <cstdio>

#include "scan/processor.hpp"

int main() {
  const ProcessorFeatures features = processor_features();
  std::printf("%s %s", features.avx512 ? "avx512" : "", features.avx2 ? "avx2" : "");
}

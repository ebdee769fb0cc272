#include "scan/kernel.hpp"

#include <array>
#include <cstdlib>
#include <string_view>

#include <vs-xml/parse.hpp>

#include "scan/processor.hpp"

namespace VS_XML_NS {
namespace detail {

const Kernel* const* available_kernels() {
  static const auto kernels = [] {
    std::array<const Kernel*, 5> found{};
    const Kernel** next = found.data();
#if VS_XML_HAS_AVX512
    if (processor_features().avx512) *next++ = &avx512_kernel;
#endif
#if VS_XML_HAS_AVX2
    if (processor_features().avx2) *next++ = &avx2_kernel;
#endif
#if VS_XML_HAS_SSE2
    *next++ = &sse2_kernel;
#endif
#if VS_XML_HAS_NEON
    *next++ = &neon_kernel;
#endif
#if VS_XML_HAS_SIMD128
    *next++ = &simd128_kernel;
#endif
    *next = &portable_kernel;
    return found;
  }();
  return kernels.data();
}

const Kernel& active_kernel() {
  static const Kernel* const chosen = [] {
#ifndef __wasm__
    const char* forced = std::getenv("VS_XML_KERNEL");
    for (const Kernel* const* kernel = available_kernels(); forced != nullptr && *kernel != nullptr; ++kernel) {
      if (std::string_view(forced) == (*kernel)->name) return *kernel;
    }
#endif
    return *available_kernels();
  }();
  return *chosen;
}

} // namespace detail

std::string_view kernel_name() { return detail::active_kernel().name; }

} // namespace VS_XML_NS

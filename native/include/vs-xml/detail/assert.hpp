#pragma once

#include <cstdio>
#include <cstdlib>

#include <vs-xml/config.hpp>

namespace VS_XML_NS::detail {

[[noreturn]] inline void assertion_failed(const char* condition, const char* file, int line) {
  std::fprintf(stderr, "%s:%d: vs-xml assertion failed: %s\n", file, line, condition);
  std::abort();
}

} // namespace VS_XML_NS::detail

// For broken invariants and broken preconditions. Input is never checked with it.
#if VS_XML_NO_ASSERT
#define VS_XML_ASSERT(condition) static_cast<void>(0)
#else
#define VS_XML_ASSERT(condition) \
  ((condition) ? static_cast<void>(0) : ::VS_XML_NS::detail::assertion_failed(#condition, __FILE__, __LINE__))
#endif

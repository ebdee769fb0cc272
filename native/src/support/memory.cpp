#include "support/memory.hpp"

#include <cstdint>
#include <cstdlib>

#if VS_XML_HAS_MADVISE
#include <sys/mman.h>
#endif

namespace VS_XML_NS::detail {

bool (*allocation_gate)() = nullptr;

void* reallocate(void* block, std::size_t size) {
  if (allocation_gate != nullptr && !allocation_gate()) return nullptr;
  void* moved = std::realloc(block, size == 0 ? 1 : size);
  if (moved != nullptr) prepare_pages(moved, size);
  return moved;
}

void release(void* block, std::size_t /*size*/) { std::free(block); }

void populate_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t size) {
#if VS_XML_HAS_MADVISE && defined(__linux__)
  // MADV_POPULATE_WRITE, which older headers lack and kernels before 5.14 refuse.
  constexpr int populate_write = 23;
  const std::size_t lead = reinterpret_cast<std::uintptr_t>(block) % 4096;
  madvise(static_cast<char*>(block) - lead, size + lead, populate_write);
#endif
}

void prepare_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t size) {
#if VS_XML_HAS_MADVISE && defined(MADV_HUGEPAGE)
  constexpr std::size_t page = 4096;
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  if (size < huge_page) return;
  // Advising the whole of a mapped block keeps it one mapping, which realloc can then move without a copy.
  const std::size_t lead = reinterpret_cast<std::uintptr_t>(block) % page;
  madvise(static_cast<char*>(block) - lead, size + lead, MADV_HUGEPAGE);
#endif
}

} // namespace VS_XML_NS::detail

#include "support/memory.hpp"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>

#include "support/pages.hpp"

#if VS_XML_HAS_PAGE_CONTROL
#include <sys/mman.h>
#endif

namespace VS_XML_NS::detail {
namespace {

/// Stands before every block, and says how to give it back.
struct alignas(std::max_align_t) Preamble {
  /// With the preamble.
  std::size_t size;
  bool is_mapped;
};

Preamble* preamble_of(void* block) { return block == nullptr ? nullptr : static_cast<Preamble*>(block) - 1; }

bool may_allocate(std::size_t size) {
  return size <= PTRDIFF_MAX - 2 * huge_page_size && (allocation_gate == nullptr || allocation_gate());
}

void* resize_on_heap(Preamble* old, std::size_t size) {
  void* const memory = std::realloc(old, sizeof(Preamble) + size);
  return memory == nullptr ? nullptr : new (memory) Preamble{sizeof(Preamble) + size, false} + 1;
}

#if VS_XML_HAS_PAGE_CONTROL
/// The advice to use huge pages lasts for as long as the mapping, so it is never given for the shared heap.
void* resize_mapping(Preamble* old, std::size_t size) {
  const std::size_t total = (sizeof(Preamble) + size + huge_page_size - 1) & ~(huge_page_size - 1);
  const bool was_mapped = old != nullptr && old->is_mapped;
  void* const memory = was_mapped
                           ? mremap(old, old->size, total, MREMAP_MAYMOVE)
                           : mmap(nullptr, total, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) return nullptr;
  madvise(memory, total, MADV_HUGEPAGE);
  if (old != nullptr && !was_mapped) {
    std::memcpy(memory, old, std::min(old->size, total));
    std::free(old);
  }
  return new (memory) Preamble{total, true} + 1;
}
#endif

} // namespace

bool (*allocation_gate)() = nullptr;

void* allocate(std::size_t size) { return may_allocate(size) ? resize_on_heap(nullptr, size) : nullptr; }

void* reallocate(void* block, std::size_t size) {
  if (!may_allocate(size)) return nullptr;
  Preamble* const old = preamble_of(block);
#if VS_XML_HAS_PAGE_CONTROL
  if (size >= huge_page_size || (old != nullptr && old->is_mapped)) return resize_mapping(old, size);
#endif
  return resize_on_heap(old, size);
}

void release(void* block, std::size_t /*size*/) {
  Preamble* const preamble = preamble_of(block);
#if VS_XML_HAS_PAGE_CONTROL
  if (preamble != nullptr && preamble->is_mapped) {
    munmap(preamble, preamble->size);
    return;
  }
#endif
  std::free(preamble);
}

} // namespace VS_XML_NS::detail

// The first write to a page of fresh memory is a fault, which can cost more than parsing that page's bytes.
#pragma once

#include <cstddef>
#include <cstdint>

#include <vs-xml/config.hpp>

#if VS_XML_HAS_MADVISE && defined(__linux__)
#define VS_XML_HAS_PAGE_CONTROL 1
#else
#define VS_XML_HAS_PAGE_CONTROL 0
#endif

namespace VS_XML_NS::detail {

inline constexpr std::size_t huge_page_size = std::size_t{2} << 20;
/// A smaller block is likely to have its pages already, and asking costs as much as parsing a kilobyte.
inline constexpr std::size_t smallest_paged_block = std::size_t{512} << 10;

/// Gets the pages of a block in large steps, just ahead of a writer that fills it from the front. It changes
/// neither the content nor how the system treats that memory later, so the block may be from anyone's heap.
class Pager {
public:
  Pager() = default;
  Pager(void* block, std::size_t size) : ready_(reinterpret_cast<std::uintptr_t>(block)), limit_(ready_ + size) {}

  /// Says that the block is about to be written up to `ahead` bytes past `at`.
  void reach(const void* at, std::size_t ahead) {
    const std::uintptr_t end = reinterpret_cast<std::uintptr_t>(at) + ahead;
    while (ready_ < end && ready_ < limit_) step();
  }

private:
  void step();

  std::uintptr_t ready_ = 0;
  std::uintptr_t limit_ = 0;
};

/// For a block that is about to be written whole.
inline void prepare_pages(void* block, std::size_t size) {
  if (size >= smallest_paged_block) Pager(block, size).reach(block, size);
}

} // namespace VS_XML_NS::detail

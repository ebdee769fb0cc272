#include "support/pages.hpp"

#if VS_XML_HAS_PAGE_CONTROL
#include <algorithm>
#include <fcntl.h>
#include <string_view>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace VS_XML_NS::detail {

#if VS_XML_HAS_PAGE_CONTROL
namespace {

// MADV_POPULATE_WRITE and MADV_COLLAPSE, which older headers lack. Kernels before 5.14 and 6.1 refuse them, and
// the pages then come by faults as usual.
constexpr int populate_write = 23;
constexpr int collapse = 25;

/// MADV_COLLAPSE ignores the system's setting, so it is read here: an administrator may have ruled them out.
bool allows_huge_pages() {
  static const bool allows = [] {
    char setting[64]{};
    const int file = ::open("/sys/kernel/mm/transparent_hugepage/enabled", O_RDONLY | O_CLOEXEC);
    if (file < 0) return false;
    const bool was_read = ::read(file, setting, sizeof setting - 1) > 0;
    ::close(file);
    return was_read && std::string_view(setting).find("[never]") == std::string_view::npos;
  }();
  return allows;
}

// NOLINTNEXTLINE(performance-no-int-to-ptr): pages are counted as numbers, and only the system reads this
void* pointer_to(std::uintptr_t address) { return reinterpret_cast<void*>(address); }

bool is_resident(std::uintptr_t page) {
  unsigned char state = 0;
  return mincore(pointer_to(page), 1, &state) == 0 && (state & 1) != 0;
}

bool advise(std::uintptr_t begin, std::size_t size, int advice) {
  return madvise(pointer_to(begin), size, advice) == 0;
}

} // namespace

void Pager::step() {
  constexpr std::size_t small_step = std::size_t{256} << 10;
  static const auto page_size = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const auto end_of_step = [&](std::size_t step) {
    return std::min<std::uintptr_t>(limit_, (ready_ | (step - 1)) + 1);
  };
  const auto page_of = [&](std::uintptr_t at) { return at & ~(page_size - 1); };
  const bool fits_huge_page = ready_ % huge_page_size == 0 && limit_ - ready_ >= huge_page_size;
  const std::uintptr_t begin = page_of(ready_);
  // Memory that the allocator uses again has its pages already. Two pages stand for the whole step.
  const std::uintptr_t far = end_of_step(huge_page_size);
  ready_ = end_of_step(small_step);
  if (is_resident(page_of(ready_ - 1))) {
    if (far != ready_ && is_resident(page_of(far - 1))) ready_ = far;
    return;
  }
  // Only a range that has a page can be collapsed.
  if (fits_huge_page && allows_huge_pages() && advise(begin, page_size, populate_write) &&
      advise(begin, huge_page_size, collapse)) {
    ready_ = begin + huge_page_size;
  } else {
    advise(begin, ready_ - begin, populate_write);
  }
}
#else
void Pager::step() { ready_ = limit_; }
#endif

} // namespace VS_XML_NS::detail

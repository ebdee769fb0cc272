// Every allocation of the core goes through here, and a failed one is a null pointer.
#pragma once

#include <cstddef>
#include <memory>
#include <new>

#include <vs-xml/config.hpp>

namespace VS_XML_NS::detail {

/// Like `realloc`. Large blocks are backed by huge pages where the system allows it.
void* reallocate(void* block, std::size_t size);
void release(void* block, std::size_t size = 0);

/// Makes the first writes to a new block cheap: a fault per small page costs more than parsing its bytes.
void prepare_pages(void* block, std::size_t size);

/// Maps the pages of memory that is about to be written in one step, in place of one fault for each.
void populate_pages(void* block, std::size_t size);

/// For tests: while set, an allocation fails when this returns false.
extern bool (*allocation_gate)();

struct Destroy {
  template <class T> void operator()(T* object) const {
    object->~T();
    release(object);
  }
};

template <class T> using Unique = std::unique_ptr<T, Destroy>;

/// A new object, or null.
template <class T, class... Arguments> Unique<T> make(Arguments&&... arguments) {
  static_assert(alignof(T) <= alignof(std::max_align_t));
  void* block = reallocate(nullptr, sizeof(T));
  return Unique<T>(block == nullptr ? nullptr : new (block) T(std::forward<Arguments>(arguments)...));
}

} // namespace VS_XML_NS::detail

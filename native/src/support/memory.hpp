// Every allocation of the core goes through here, and a failed one is a null pointer.
#pragma once

#include <cstddef>
#include <memory>
#include <new>

#include <vs-xml/config.hpp>

namespace VS_XML_NS::detail {

/// Like `malloc`, for a block that keeps its size.
void* allocate(std::size_t size);
/// Like `realloc`, for a block that grows. A large one is a mapping of its own, with huge pages where the system
/// has them.
void* reallocate(void* block, std::size_t size);
/// For a block from either.
void release(void* block, std::size_t size = 0);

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
  void* block = allocate(sizeof(T));
  return Unique<T>(block == nullptr ? nullptr : new (block) T(std::forward<Arguments>(arguments)...));
}

} // namespace VS_XML_NS::detail

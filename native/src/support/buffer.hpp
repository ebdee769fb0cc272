#pragma once

#include <algorithm>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

#include <vs-xml/detail/assert.hpp>
#include <vs-xml/text.hpp>

#include "support/compiler.hpp"
#include "support/memory.hpp"

namespace VS_XML_NS::detail {

/// A growing array of plain values. Whatever can allocate returns false when that fails.
template <class T> class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

public:
  Buffer() = default;
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Buffer() {
    if (owned_) release(begin_);
  }

  /// An empty buffer in someone else's memory. It moves to its own if it outgrows that.
  static Buffer over(T* memory, std::size_t capacity) {
    Buffer buffer;
    buffer.begin_ = buffer.end_ = memory;
    buffer.limit_ = memory + capacity;
    return buffer;
  }

  [[nodiscard]] T* data() const { return begin_; }
  [[nodiscard]] T* begin() const { return begin_; }
  [[nodiscard]] T* end() const { return end_; }
  [[nodiscard]] T* limit() const { return limit_; }
  [[nodiscard]] T& back() const { return end_[-1]; }
  T& operator[](std::size_t index) const { return begin_[index]; }
  [[nodiscard]] bool empty() const { return begin_ == end_; }
  [[nodiscard]] bool is_owner() const { return owned_; }
  [[nodiscard]] bool full() const { return end_ == limit_; }
  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(end_ - begin_); }
  [[nodiscard]] std::size_t size_bytes() const {
    return reinterpret_cast<std::uintptr_t>(end_) - reinterpret_cast<std::uintptr_t>(begin_);
  }
  [[nodiscard]] std::size_t room() const { return static_cast<std::size_t>(limit_ - end_); }
  [[nodiscard]] std::size_t capacity() const { return size() + room(); }
  [[nodiscard]] std::string_view view() const
    requires std::is_same_v<T, char>
  {
    return {begin_, size()};
  }

  /// Makes room for `count` more values.
  [[nodiscard]] VS_XML_INLINE bool reserve(std::size_t count) { return count <= room() || grow(count); }

  [[nodiscard]] VS_XML_INLINE bool push(const T& value) {
    if (full() && !grow(1)) [[unlikely]]
      return false;
    *end_++ = value;
    return true;
  }

  [[nodiscard]] bool append(std::span<const T> values) {
    if (values.empty()) return true;
    if (!reserve(values.size())) return false;
    std::memcpy(static_cast<void*>(end_), values.data(), values.size_bytes());
    end_ += values.size();
    return true;
  }

  /// Grows to at least `count` values, with zero bytes.
  [[nodiscard]] bool fill_to(std::size_t count) {
    if (count <= size()) return true;
    const std::size_t added = count - size();
    if (!reserve(added)) return false;
    std::memset(static_cast<void*>(end_), 0, added * sizeof(T));
    end_ += added;
    return true;
  }

  /// Takes in values that were written into the room, or drops values.
  void set_end(T* end) { end_ = end; }
  void truncate(std::size_t count) { end_ = begin_ + count; }
  void drop_front(std::size_t count) {
    if (count != 0) end_ = std::copy(begin_ + count, end_, begin_);
  }
  void pop() { --end_; }
  void clear() { end_ = begin_; }

  /// Empties the buffer, and keeps its memory only if that is its own and small.
  void recycle(std::size_t most_bytes = std::size_t{256} << 10) {
    clear();
    if (!owned_ || capacity() * sizeof(T) > most_bytes) *this = Buffer();
  }

  /// Gives up the memory, which the caller releases.
  T* detach() {
    VS_XML_ASSERT(owned_ || begin_ == nullptr);
    owned_ = false;
    end_ = limit_ = nullptr;
    return std::exchange(begin_, nullptr);
  }

  void swap(Buffer& other) noexcept {
    std::swap(begin_, other.begin_);
    std::swap(end_, other.end_);
    std::swap(limit_, other.limit_);
    std::swap(owned_, other.owned_);
  }

private:
  VS_XML_COLD bool grow(std::size_t count) {
    const std::size_t used = size();
    if (count > PTRDIFF_MAX / 2 / sizeof(T) - used) return false;
    const std::size_t wanted = std::max({used + count, capacity() * 2, 128 / sizeof(T)});
    auto* moved = static_cast<T*>(reallocate(owned_ ? begin_ : nullptr, wanted * sizeof(T)));
    if (moved == nullptr) return false;
    if (!owned_ && used != 0) std::memcpy(static_cast<void*>(moved), begin_, used * sizeof(T));
    begin_ = moved;
    end_ = moved + used;
    limit_ = moved + wanted;
    owned_ = true;
    return true;
  }

  T* begin_ = nullptr;
  T* end_ = nullptr;
  T* limit_ = nullptr;
  bool owned_ = false;
};

/// Appends the characters that a value stands for.
[[nodiscard]] inline bool append_text(Buffer<char>& buffer, Text text) {
  bool appended = true;
  text.for_each_piece([&](std::string_view piece) { appended = appended && buffer.append(piece); });
  return appended;
}

} // namespace VS_XML_NS::detail

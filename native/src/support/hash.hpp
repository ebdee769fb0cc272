#pragma once

#include <string_view>

#include "support/buffer.hpp"

namespace VS_XML_NS::detail {

/// Keyed with a secret of this process, so that input cannot be made to collide. Never stored.
std::uint32_t hash_bytes(std::string_view bytes);

template <class T> std::uint32_t hash_object(const T& object) {
  static_assert(std::has_unique_object_representations_v<T>);
  return hash_bytes({reinterpret_cast<const char*>(&object), sizeof object});
}

/// A hash table of small values. The caller hashes and compares, since the keys live elsewhere.
template <class Value> class HashIndex {
public:
  template <class Matches> [[nodiscard]] Value* find(std::uint32_t hash, Matches matches) const {
    if (count_ == 0) return nullptr;
    hash |= occupied;
    for (std::size_t at = hash & mask_; slots_[at].hash != 0; at = (at + 1) & mask_) {
      if (slots_[at].hash == hash && matches(slots_[at].value)) return &slots_[at].value;
    }
    return nullptr;
  }

  /// Adds a value that `find` did not find.
  [[nodiscard]] bool insert(std::uint32_t hash, const Value& value) {
    if (2 * (count_ + 1) > slots_.size() && !grow()) return false;
    place({hash | occupied, value});
    ++count_;
    return true;
  }

  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] std::size_t footprint() const { return slots_.capacity() * sizeof(Slot); }

  void clear() {
    if (count_ == 0) return;
    slots_.recycle();
    count_ = 0;
  }

private:
  struct Slot {
    std::uint32_t hash;
    Value value;
  };
  static constexpr std::uint32_t occupied = 0x8000'0000;

  void place(const Slot& slot) {
    std::size_t at = slot.hash & mask_;
    while (slots_[at].hash != 0) at = (at + 1) & mask_;
    slots_[at] = slot;
  }

  VS_XML_COLD bool grow() {
    if (slots_.empty()) {
      mask_ = 31;
      return slots_.fill_to(mask_ + 1);
    }
    Buffer<Slot> other;
    if (!other.fill_to(2 * slots_.size())) return false;
    other.swap(slots_);
    mask_ = slots_.size() - 1;
    for (const Slot& slot : other) {
      if (slot.hash != 0) place(slot);
    }
    return true;
  }

  Buffer<Slot> slots_;
  std::size_t mask_ = 0;
  std::size_t count_ = 0;
};

} // namespace VS_XML_NS::detail

#include "copies.hpp"

namespace VS_XML_NS::wasm {

CallCopies::~CallCopies() {
  while (first_ != nullptr) release(std::exchange(first_, first_->next));
}

std::byte* CallCopies::allocate(std::size_t size) {
  void* const memory = size < PTRDIFF_MAX ? detail::allocate(sizeof(Block) + size) : nullptr;
  if (memory == nullptr) return nullptr;
  first_ = new (memory) Block{first_};
  return reinterpret_cast<std::byte*>(first_ + 1);
}

std::byte* RecentCopies::find(double key, std::size_t size) {
  const std::span used = std::span(copies_).first(count_);
  const auto found =
      std::ranges::find_if(used, [&](const Copy& copy) { return copy.key == key && copy.size == size; });
  if (found == used.end()) return nullptr;
  std::rotate(used.begin(), found, found + 1);
  return used.front().bytes;
}

std::byte* RecentCopies::add(double key, std::size_t size) {
  while (count_ > 1 && (count_ == copies_.size() || bytes_ + std::min(size, most_bytes) > most_bytes))
    keep(count_ - 1);
  auto* const bytes = static_cast<std::byte*>(allocate(size));
  if (bytes == nullptr) return nullptr;
  ++count_;
  std::shift_right(copies_.begin(), copies_.begin() + static_cast<std::ptrdiff_t>(count_), 1);
  copies_.front() = {key, size, bytes};
  bytes_ += size;
  return bytes;
}

void RecentCopies::keep(std::size_t count) {
  for (; count_ > count; --count_) {
    bytes_ -= copies_[count_ - 1].size;
    release(copies_[count_ - 1].bytes);
  }
}

} // namespace VS_XML_NS::wasm

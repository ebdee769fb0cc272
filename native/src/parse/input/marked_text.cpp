#include "parse/input/marked_text.hpp"

#include "support/characters.hpp"

namespace VS_XML_NS::detail {
namespace {

constexpr std::uint8_t* Marks::* all_marks[] = {&Marks::text_stops, &Marks::value_stops, &Marks::name_stops,
                                                &Marks::non_ascii};

} // namespace

MarkedMemory::MarkedMemory(void* memory, std::size_t capacity) {
  const std::size_t misalignment = reinterpret_cast<std::uintptr_t>(memory) % block_size;
  text_ = static_cast<char*>(memory) + 2 * block_size - misalignment;
  std::memset(text_ - block_size, ' ', block_size);
  auto* bitmap = reinterpret_cast<std::uint8_t*>(text_ + padded(capacity));
  for (const auto member : all_marks) {
    marks_.*member = bitmap;
    bitmap += padded(capacity) / 8;
  }
}

std::size_t MarkedMemory::mark(const Kernel& kernel, std::size_t from, std::size_t size) const {
  const std::size_t end = padded(size);
  std::memset(text_ + size, ' ', end - size);
  std::size_t doubtful = kernel.classify(text_, from - from % block_size, end, marks_);
  if (doubtful == end) return size;
  doubtful = std::clamp(doubtful, from, size);
  if (doubtful > from) --doubtful;
  while (doubtful > from && is_continuation(text_[doubtful])) --doubtful;
  return doubtful + valid_length({text_ + doubtful, size - doubtful});
}

MarkedText MarkedMemory::end_at(std::size_t size) const {
  text_[size] = '\0';
  for (std::uint8_t* stops : {marks_.text_stops, marks_.value_stops, marks_.name_stops}) {
    stops[size / 8] |= static_cast<std::uint8_t>(1U << size % 8);
  }
  return {{text_, size},
          {marks_.text_stops, text_},
          {marks_.value_stops, text_},
          {marks_.name_stops, text_},
          {marks_.non_ascii, text_}};
}

void MarkedMemory::take(const MarkedMemory& source, std::size_t from, std::size_t to) const {
  // The UTF-8 check looks back, so the end of the character before `from` comes along.
  constexpr std::size_t behind = 8;
  const std::size_t size = padded(to - from);
  std::memmove(text_ - behind, source.text_ + from - behind, behind + size);
  for (const auto member : all_marks) std::memmove(marks_.*member, source.marks_.*member + from / 8, size / 8);
}

} // namespace VS_XML_NS::detail

#include "events.hpp"

#include "parse/input/marked_text.hpp"
#include "text.hpp"

namespace VS_XML_NS::bridge {
namespace {

/// Cuts strings of a given length in UTF-16 units from the front of a text in UTF-8.
class StringCutter {
public:
  /// `marks` is null, or belongs to `text`.
  StringCutter(std::string_view text, const MarkedText* marks) : rest_(text), marks_(marks) {}

  VS_XML_INLINE std::string_view take(std::size_t units) {
    units = std::min(units, rest_.size());
    is_ascii_ = marks_ != nullptr && marks_->non_ascii.is_clear(rest_.data(), units);
    const std::string_view taken(rest_.data(), is_ascii_ ? units : size_of(units));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  /// Whether the last string is known to be ASCII.
  [[nodiscard]] bool is_ascii() const { return is_ascii_; }
  /// Whether a string ended with half of a surrogate pair and the next began with the other, which made one
  /// character.
  [[nodiscard]] bool has_cut_pair() const { return has_cut_pair_; }

private:
  std::size_t size_of(std::size_t units) {
    std::size_t at = 0;
    while (units != 0 && at < rest_.size()) {
      if (units >= 8 && at + 8 <= rest_.size() && (load_word(rest_.data() + at) & 0x8080'8080'8080'8080) == 0) {
        at += 8;
        units -= 8;
        continue;
      }
      const auto lead = static_cast<unsigned char>(rest_[at]);
      const std::size_t taken = lead >= 0xF0 ? 2 : 1;
      has_cut_pair_ = has_cut_pair_ || taken > units;
      at += taken > units ? 2 : std::max(std::countl_one(lead), 1);
      units -= std::min(taken, units);
    }
    return std::min(at, rest_.size());
  }

  std::string_view rest_;
  const MarkedText* marks_;
  bool is_ascii_ = false;
  bool has_cut_pair_ = false;
};

void send_each(std::span<const std::uint32_t> words, std::string_view text, const MarkedText* marks,
               Builder& builder) {
  StringCutter strings(text, marks);
  for (std::size_t at = 0; at < words.size();) {
    const std::uint32_t word = words[at++];
    const auto event = static_cast<Event>(word % (1U << event_bits));
    const bool has_second = (event == Event::ATTRIBUTE || event == Event::INSTRUCTION) && at < words.size();
    const std::string_view first = strings.take(word >> event_bits);
    const std::string_view second = has_second ? strings.take(words[at++]) : "";
    if (marks == nullptr || strings.has_cut_pair()) {
      builder.send(event, first, second);
      continue;
    }
    const bool is_plain = has_second ? marks->value_stops.is_clear(second.data(), second.size())
                                     : marks->text_stops.is_clear(first.data(), first.size());
    builder.send_checked(event, first, second,
                         (strings.is_ascii() ? ascii_flag : 0) | (is_plain ? plain_flag : 0));
  }
}

} // namespace

bool send_events(Call& call, std::size_t first, Builder& builder) {
  // One pass of the parser's kernel checks all the characters, unless a long text makes its marks too large to
  // keep.
  constexpr std::size_t largest_marked = std::size_t{1} << 20;
  const std::string_view bytes = call.bytes(call[first], 0, call.size(call[first + 1]) * sizeof(std::uint32_t));
  const std::span words(reinterpret_cast<const std::uint32_t*>(bytes.data()),
                        bytes.size() / sizeof(std::uint32_t));
  const TextArgument text(call, call[first + 2]);
  if (!text) return false;
  const std::size_t size = text.bytes().size();
  const Borrowed scratch(call.session.marked_text);
  if (size <= largest_marked && scratch->reserve(MarkedMemory::size_for(size))) {
    const MarkedMemory memory(scratch->data(), size);
    text.bytes().copy(memory.text(), size);
    if (memory.mark(active_kernel(), 0, size) == size) {
      const MarkedText marks = memory.end_at(size);
      send_each(words, marks.text, &marks, builder);
      return true;
    }
  }
  send_each(words, text.bytes(), nullptr, builder);
  return true;
}

} // namespace VS_XML_NS::bridge

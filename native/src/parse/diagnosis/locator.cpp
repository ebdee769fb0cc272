#include "parse/diagnosis/locator.hpp"

#include "support/characters.hpp"

namespace VS_XML_NS::detail {

/// Goes back by the block, since a line can be as long as the text.
std::size_t Locator::last_line_length(std::string_view text) const {
  constexpr std::size_t stretch = 8 * block_size;
  std::size_t length = 0;
  for (; text.size() > stretch; text.remove_suffix(stretch)) {
    const Tally tally = kernel_->tally(text.data() + text.size() - stretch, stretch);
    if (tally.line_ends != 0) break;
    length += stretch - tally.continuation_bytes;
  }
  for (; !text.empty() && text.back() != '\n' && text.back() != '\r'; text.remove_suffix(1))
    length += is_continuation(text.back()) ? 0 : 1;
  return length;
}

void Locator::pass(std::string_view text) {
  if (text.empty()) return;
  const Tally tally = kernel_->tally(text.data(), text.size());
  const std::size_t characters = text.size() - tally.continuation_bytes;
  if (tally.line_ends == 0) {
    position_.column += characters;
  } else {
    position_.line += tally.line_ends - (after_return_ && text[0] == '\n' ? 1 : 0);
    position_.column = 1 + last_line_length(text);
  }
  after_return_ = text.back() == '\r';

  if (is_utf16(encoding_)) {
    const auto pairs =
        std::ranges::count_if(text, [](char byte) { return static_cast<unsigned char>(byte) >= 0xF0; });
    position_.offset += 2 * (characters + static_cast<std::size_t>(pairs));
  } else {
    position_.offset += encoding_ == Encoding::UTF_8 ? text.size() : characters;
  }
}

void Locator::pass_repaired(std::size_t input_bytes) {
  position_.offset += input_bytes;
  ++position_.column;
  after_return_ = false;
}

} // namespace VS_XML_NS::detail

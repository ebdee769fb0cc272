#include "parse/locator.hpp"

#include "support/characters.hpp"

namespace VS_XML_NS::detail {

void Locator::pass(std::string_view text) {
  if (text.empty()) return;
  const Tally tally = kernel_->tally(text.data(), text.size());
  const std::size_t characters = text.size() - tally.continuation_bytes;
  if (tally.line_ends == 0) {
    position_.column += characters;
  } else {
    position_.line += tally.line_ends - (after_return_ && text[0] == '\n' ? 1 : 0);
    std::size_t line_start = text.size();
    while (text[line_start - 1] != '\n' && text[line_start - 1] != '\r') --line_start;
    position_.column = 1 + count_code_points(text.substr(line_start));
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

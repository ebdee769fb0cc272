#pragma once

#include <optional>

#include "support/characters.hpp"

namespace VS_XML_NS::detail {

/// Reads the rare parts of a document, byte by byte: the XML declaration and the DTD.
class Scanner {
public:
  Scanner() = default;
  explicit Scanner(std::string_view text) : rest_(text) {}

  [[nodiscard]] const char* at() const { return rest_.data(); }
  [[nodiscard]] std::string_view rest() const { return rest_; }
  [[nodiscard]] bool done() const { return rest_.empty(); }
  [[nodiscard]] char peek() const { return rest_.empty() ? '\0' : rest_[0]; }

  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  bool eat(std::string_view literal) {
    // The literals are so short that a call to memcmp costs more than this loop.
    if (literal.size() > rest_.size()) return false;
    for (std::size_t at = 0; at < literal.size(); ++at) {
      if (rest_[at] != literal[at]) return false;
    }
    rest_.remove_prefix(literal.size());
    return true;
  }

  /// Whether there was white space to skip.
  bool skip_space() {
    const char* const before = at();
    while (is_space(peek())) take(1);
    return at() != before;
  }

  std::string_view name() { return take(name_length(rest_)); }

  /// What stands between two like quotes.
  std::optional<std::string_view> quoted() {
    const std::size_t close = is_quote(peek()) ? rest_.find(peek(), 1) : std::string_view::npos;
    if (close == std::string_view::npos) return std::nullopt;
    return take(close + 1).substr(1, close - 1);
  }

private:
  std::string_view rest_;
};

} // namespace VS_XML_NS::detail

#pragma once

#include <string_view>

#include <vs-xml/config.hpp>

namespace VS_XML_NS::detail {

/// Finds where a DOCTYPE declaration ends, in text that may arrive in pieces.
class DoctypeEnd {
public:
  /// The declaration's length, or `npos` if `text`, which starts with it, does not hold all of it yet.
  std::size_t find(std::string_view text) {
    while (at_ < text.size()) {
      const std::string_view rest = text.substr(at_);
      if (!closer_.empty()) {
        const std::size_t found = rest.find(closer_);
        if (found == std::string_view::npos) {
          at_ += rest.size() - std::min(rest.size(), closer_.size() - 1);
          break;
        }
        at_ += found + closer_.size();
        closer_ = {};
      } else if (rest[0] == '>' && !in_subset_) {
        return at_ + 1;
      } else if (rest[0] == '<' && !in_subset_ && at_ != 0) {
        // The declaration lacks its '>', and the next one is the root's.
        return at_;
      } else if (!step(rest)) {
        break;
      }
    }
    return std::string_view::npos;
  }

private:
  bool step(std::string_view rest) {
    constexpr std::string_view comment = "<!--";
    if (rest.size() < comment.size() && comment.starts_with(rest)) return false;
    if (rest[0] == '"') closer_ = "\"";
    if (rest[0] == '\'') closer_ = "'";
    if (rest[0] == '[' || rest[0] == ']') in_subset_ = rest[0] == '[';
    if (rest.starts_with("<?")) closer_ = "?>";
    if (rest.starts_with(comment)) closer_ = "-->";
    at_ += rest.starts_with(comment) ? comment.size() : 1;
    return true;
  }

  std::size_t at_ = 0;
  bool in_subset_ = false;
  /// What ends the literal, comment or instruction that is being skipped.
  std::string_view closer_;
};

} // namespace VS_XML_NS::detail

#pragma once

#include <iosfwd>
#include <string>

#include <vs-xml/detail/unicode.hpp>

namespace VS_XML_NS {

/// A node's value. It compares as the characters it stands for, also where it is stored escaped.
class Text {
public:
  constexpr Text() = default;
  constexpr explicit Text(std::string_view stored, bool escaped = false) : stored_(stored), escaped_(escaped) {}

  /// The bytes in the arena. They hold references only in a tree built with `raw_strings`.
  [[nodiscard]] constexpr std::string_view stored() const { return stored_; }
  [[nodiscard]] constexpr bool empty() const { return stored_.empty(); }

  /// Calls `receive(std::string_view)` with the unescaped text, piece by piece.
  template <class Receive> constexpr void for_each_piece(Receive&& receive) const {
    Pieces pieces(*this);
    while (!pieces.next().empty()) receive(pieces.take(std::string_view::npos));
  }

  [[nodiscard]] std::string str() const {
    std::string text;
    for_each_piece([&](std::string_view piece) { text += piece; });
    return text;
  }

  friend constexpr bool operator==(Text left, Text right) {
    if (!left.escaped_ && !right.escaped_) return left.stored_ == right.stored_;
    Pieces first(left);
    Pieces second(right);
    for (;;) {
      const std::size_t first_size = first.next().size();
      const std::size_t second_size = second.next().size();
      if (first_size == 0 || second_size == 0) return first_size == second_size;
      if (first.take(second_size) != second.take(first_size)) return false;
    }
  }
  friend constexpr bool operator==(Text left, std::string_view right) { return left == Text(right); }

  /// A template, so that only those who use it need <ostream>.
  template <class Traits>
  friend std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out, Text text) {
    return text.escaped_ ? out << text.str() : out << text.stored_;
  }

private:
  class Pieces {
  public:
    constexpr explicit Pieces(Text text) : rest_(text.stored_), escaped_(text.escaped_) {}

    /// What is left of the current piece, or else the next one; empty at the end.
    constexpr std::string_view next() {
      if (!piece_.empty() || rest_.empty()) return piece_;
      const detail::Character reference = escaped_ ? detail::read_reference(rest_) : detail::Character{};
      if (reference.length != 0) {
        piece_ = {character_, detail::encode_utf8(reference.point, character_)};
        rest_.remove_prefix(reference.length);
      } else {
        piece_ = escaped_ ? rest_.substr(0, rest_.find('&', 1)) : rest_;
        rest_.remove_prefix(piece_.size());
      }
      return piece_;
    }

    constexpr std::string_view take(std::size_t most) {
      const std::string_view taken = piece_.substr(0, most);
      piece_.remove_prefix(taken.size());
      return taken;
    }

  private:
    std::string_view rest_;
    std::string_view piece_;
    bool escaped_;
    char character_[4]{};
  };

  std::string_view stored_;
  bool escaped_ = false;
};

} // namespace VS_XML_NS

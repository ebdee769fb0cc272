#pragma once

#include <vs-xml/detail/language.hpp>
#if VS_XML_HAS_CXX20

#include <iosfwd>
#include <string>

#include <vs-xml/detail/node_range.hpp>
#include <vs-xml/detail/unicode.hpp>

namespace VS_XML_NS {

/// A node's value. It compares as the characters it stands for, also where it is stored escaped.
class Text {
public:
  constexpr Text() = default;
  constexpr explicit Text(std::string_view stored, bool escaped = false) : stored_(stored), escaped_(escaped) {}

  /// The values of the cells from `first` up to `end`, one after another. For the library's own use.
  Text(const detail::Origin& origin, detail::Address first, detail::Address end)
      : origin_(origin), next_(first), end_(end) {
    advance();
  }

  /// The bytes in the image. They hold references only in a tree built with `raw_strings`.
  /// Joined text and CDATA from XPath may be stored in several places; this is then only the first.
  [[nodiscard]] constexpr std::string_view stored() const { return stored_; }
  [[nodiscard]] constexpr bool empty() const { return stored_.empty(); }

  /// Calls `receive(std::string_view)` with the unescaped text, piece by piece.
  template <class Receive> constexpr void for_each_piece(Receive&& receive) const;
  [[nodiscard]] std::string str() const;

  friend constexpr bool operator==(Text left, Text right) {
    return left.is_literal() && right.is_literal() ? left.stored_ == right.stored_ : has_same_pieces(left, right);
  }
  friend constexpr bool operator==(Text left, std::string_view right) { return left == Text(right); }

  /// A template, so that only those who use it need <ostream>.
  template <class Traits>
  friend std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out, Text text) {
    return text.is_literal() ? out << text.stored_ : out << text.str();
  }

private:
  class Pieces;

  static constexpr bool has_same_pieces(Text left, Text right);
  /// Whether `stored_` is all of the text, as it reads.
  [[nodiscard]] constexpr bool is_literal() const { return !escaped_ && next_ == end_; }

  /// Takes the next value that is not empty, with those that follow it in memory and are stored alike.
  void advance() {
    const detail::Arena arena = origin_.arena();
    for (stored_ = {}; next_ < end_; ++next_) {
      const std::string_view value = arena.value(next_);
      if (stored_.empty()) {
        stored_ = value;
        escaped_ = arena.is_escaped(next_);
      } else if (value.data() == stored_.data() + stored_.size() && arena.is_escaped(next_) == escaped_) {
        stored_ = {stored_.data(), stored_.size() + value.size()};
      } else {
        return;
      }
    }
  }

  std::string_view stored_;
  bool escaped_ = false;
  /// The cells whose values follow `stored_`.
  detail::Origin origin_;
  detail::Address next_ = 0;
  detail::Address end_ = 0;
};

class Text::Pieces {
public:
  constexpr explicit Pieces(Text text) : rest_(text) {}

  /// What is left of the current piece, or else the next one; empty at the end.
  constexpr std::string_view next() {
    if (!piece_.empty()) return piece_;
    std::string_view& stored = rest_.stored_;
    if (stored.empty() && rest_.next_ < rest_.end_) rest_.advance();
    if (stored.empty()) return {};
    const detail::Character reference = rest_.escaped_ ? detail::read_reference(stored) : detail::Character{};
    if (reference.length != 0) {
      piece_ = {character_, detail::encode_utf8(reference.point, character_)};
      stored.remove_prefix(reference.length);
    } else {
      piece_ = rest_.escaped_ ? stored.substr(0, stored.find('&', 1)) : stored;
      stored.remove_prefix(piece_.size());
    }
    return piece_;
  }

  constexpr std::string_view take(std::size_t most) {
    const std::string_view taken = piece_.substr(0, most);
    piece_.remove_prefix(taken.size());
    return taken;
  }

private:
  Text rest_;
  std::string_view piece_;
  char character_[4]{};
};

template <class Receive> constexpr void Text::for_each_piece(Receive&& receive) const {
  Pieces pieces(*this);
  while (!pieces.next().empty()) receive(pieces.take(std::string_view::npos));
}

constexpr bool Text::has_same_pieces(Text left, Text right) {
  Pieces first(left);
  Pieces second(right);
  for (;;) {
    const std::size_t first_size = first.next().size();
    const std::size_t second_size = second.next().size();
    if (first_size == 0 || second_size == 0) return first_size == second_size;
    if (first.take(second_size) != second.take(first_size)) return false;
  }
}

inline std::string Text::str() const {
  std::string text;
  for_each_piece([&](std::string_view piece) { text += piece; });
  return text;
}

} // namespace VS_XML_NS

#endif

#pragma once

#include "call.hpp"

namespace VS_XML_NS::addon {

/// The most UTF-16 units that one string of a text may have: they stay in the cache between copy and conversion.
inline constexpr std::size_t text_piece_length = std::size_t{8} << 10;

/// The UTF-8 of a text, which is a string or an array of strings that splits no surrogate pair. V8 copies its
/// units many times faster than it encodes them, and would hide a lone surrogate as U+FFFD.
class TextArgument {
public:
  explicit TextArgument(Napi::Value text);
  TextArgument(const TextArgument&) = delete;
  TextArgument& operator=(const TextArgument&) = delete;
  ~TextArgument();

  /// False after it has thrown.
  explicit operator bool() const { return is_read_; }
  [[nodiscard]] std::string_view bytes() const { return bytes_.empty() ? "" : bytes_.view(); }

private:
  void append(Napi::Value piece);

  Buffer<char> bytes_;
  bool is_read_ = false;
};

} // namespace VS_XML_NS::addon

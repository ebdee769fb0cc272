// The encodings that the core decodes, and how a document's own is found.
#pragma once

#include <optional>

#include <vs-xml/error.hpp>

#include "scan/kernel.hpp"

namespace VS_XML_NS::detail {

enum class Encoding : std::uint8_t { UTF_8, UTF_16LE, UTF_16BE, ISO_8859_1, WINDOWS_1252, US_ASCII };

constexpr bool is_utf16(Encoding encoding) {
  return encoding == Encoding::UTF_16LE || encoding == Encoding::UTF_16BE;
}

std::string_view to_string(Encoding encoding);
/// "UTF-16" without a byte order gives little-endian.
std::optional<Encoding> find_encoding(std::string_view label);

struct Detected {
  /// Unset where the core cannot decode what `label` names.
  std::optional<Encoding> encoding;
  std::string_view label;
  std::size_t mark_size = 0;
};

/// Whether these first bytes of an input decide its encoding; only those from `fresh` on are searched.
inline bool decides_encoding(std::string_view head, std::size_t fresh = 0) {
  return head.size() >= 4 && head.find('>', fresh < 4 ? 0 : fresh) != std::string_view::npos;
}

/// `head` decides the encoding, or is the whole input. A `forced` label overrides the declaration.
Detected detect_encoding(std::string_view head, std::string_view forced);

/// Decoding writes at most this many bytes for each that it reads.
inline constexpr std::size_t decoding_growth = 3;

/// How many bytes at the end of `input` belong to a character that is not complete.
std::size_t incomplete_tail(Encoding encoding, std::string_view input);

/// Writes `input` as UTF-8 and returns the end. What cannot be decoded comes out as bytes that are not UTF-8.
char* decode(const Kernel& kernel, Encoding encoding, std::string_view input, char* out);

char32_t from_windows_1252(char byte);

} // namespace VS_XML_NS::detail

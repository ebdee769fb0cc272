#include "parse/input/encoding.hpp"

#include "parse/grammar/declaration.hpp"

namespace VS_XML_NS::detail {
namespace {

using namespace std::string_view_literals;

struct Labels {
  Encoding encoding;
  std::string_view name;
  /// In lower case, without punctuation, and each between spaces.
  std::string_view aliases;
};

constexpr Labels known_labels[] = {
    {Encoding::UTF_8, "UTF-8", " utf8 unicode11utf8 unicode20utf8 xunicode20utf8 csutf8 "},
    {Encoding::UTF_16LE, "UTF-16LE", " utf16 utf16le ucs2 iso10646ucs2 unicode csunicode unicodefeff "},
    {Encoding::UTF_16BE, "UTF-16BE", " utf16be unicodefffe "},
    {Encoding::ISO_8859_1, "ISO-8859-1", " iso88591 iso885911987 latin1 l1 isoir100 ibm819 cp819 csisolatin1 "},
    {Encoding::WINDOWS_1252, "windows-1252", " windows1252 cp1252 xcp1252 "},
    {Encoding::US_ASCII, "US-ASCII", " usascii ascii ansix341968 iso646us csascii "},
};

constexpr char undecodable = '\xFF';

char32_t read_unit(Encoding encoding, const char* at) {
  const auto first = static_cast<unsigned char>(at[0]);
  const auto second = static_cast<unsigned char>(at[1]);
  return static_cast<char32_t>(encoding == Encoding::UTF_16LE ? first | second << 8 : first << 8 | second);
}

bool is_high_surrogate(char32_t unit) { return (unit & 0xFC00) == 0xD800; }

char* decode_utf16(const Kernel& kernel, Encoding order, std::string_view input, char* out) {
  while (order == Encoding::UTF_16BE && input.size() >= 2) {
    char swapped[2048];
    std::size_t size = std::min(input.size() & ~std::size_t{1}, sizeof swapped);
    if (size == sizeof swapped) size -= incomplete_tail(order, input.substr(0, size));
    for (std::size_t at = 0; at < size; at += 2) {
      swapped[at] = input[at + 1];
      swapped[at + 1] = input[at];
    }
    out = kernel.from_utf16(swapped, size / 2, out);
    input.remove_prefix(size);
  }
  out = kernel.from_utf16(input.data(), input.size() / 2, out);
  if (input.size() % 2 != 0) *out++ = undecodable;
  return out;
}

char* decode_single_bytes(Encoding encoding, std::string_view input, char* out) {
  for (std::size_t at = 0; at < input.size();) {
    if (at + 8 <= input.size() && (load_word(input.data() + at) & 0x8080'8080'8080'8080) == 0) {
      out = std::copy_n(input.data() + at, 8, out);
      at += 8;
      continue;
    }
    const char byte = input[at++];
    const auto point = static_cast<unsigned char>(byte);
    if (encoding == Encoding::US_ASCII && point >= 0x80) {
      *out++ = undecodable;
    } else {
      out = encode_utf8(encoding == Encoding::WINDOWS_1252 ? from_windows_1252(byte) : point, out);
    }
  }
  return out;
}

/// What the first bytes say by themselves (appendix F of the standard).
Detected detect_from_bytes(std::string_view head) {
  for (const auto wide : {"\0\0\xFE\xFF"sv, "\xFF\xFE\0\0"sv, "\0\0\0<"sv, "<\0\0\0"sv}) {
    if (head.starts_with(wide)) return {std::nullopt, "UTF-32"};
  }
  if (head.starts_with("\x4C\x6F\xA7\x94")) return {std::nullopt, "EBCDIC"};
  if (head.starts_with("\xEF\xBB\xBF")) return {Encoding::UTF_8, {}, 3};
  if (head.starts_with("\xFF\xFE")) return {Encoding::UTF_16LE, {}, 2};
  if (head.starts_with("\xFE\xFF")) return {Encoding::UTF_16BE, {}, 2};
  if (head.starts_with("<\0"sv)) return {Encoding::UTF_16LE, {}};
  if (head.starts_with("\0<"sv)) return {Encoding::UTF_16BE, {}};
  return {};
}

std::string_view declared_label(std::string_view head) {
  Scanner in(head);
  in.skip_space();
  if (!starts_with_declaration(in.rest())) return {};
  // The parser reports what is wrong with the declaration.
  DeclarationText declaration;
  Failure ignored;
  read_declaration(in.take(std::min(in.rest().find('>'), in.rest().size()) + 1), declaration, ignored);
  return declaration.encoding;
}

} // namespace

std::string_view to_string(Encoding encoding) { return known_labels[static_cast<std::size_t>(encoding)].name; }

std::optional<Encoding> find_encoding(std::string_view label) {
  if (equals_ignoring_case(label, "utf-8")) return Encoding::UTF_8;
  FixedText<64> key;
  key.append(" ");
  for (const char byte : label) {
    const char lower = to_lower(byte);
    if (is_letter(byte) || is_digit(byte)) key.append({&lower, 1});
  }
  key.append(" ");
  for (const Labels& labels : known_labels) {
    if (labels.aliases.find(key.view()) != std::string_view::npos) return labels.encoding;
  }
  return std::nullopt;
}

Detected detect_encoding(std::string_view head, std::string_view forced) {
  if (forced.empty() && usual_start_length(head) != 0) return {Encoding::UTF_8, "UTF-8"};
  const Detected seen = detect_from_bytes(head);
  if (!forced.empty()) {
    // A byte order mark outranks a label from outside, as in HTTP (RFC 7303) and in browsers.
    const std::optional<Encoding> encoding = find_encoding(forced);
    const bool order_seen = encoding && is_utf16(*encoding) && seen.encoding;
    return seen.mark_size != 0 || order_seen ? seen : Detected{encoding, forced};
  }
  if (seen.encoding || !seen.label.empty()) return seen;
  const std::string_view label = declared_label(head);
  const std::optional<Encoding> encoding = label.empty() ? Encoding::UTF_8 : find_encoding(label);
  // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
  return {encoding && is_utf16(*encoding) ? Encoding::UTF_8 : encoding, label};
}

std::size_t incomplete_tail(Encoding encoding, std::string_view input) {
  if (is_utf16(encoding)) {
    const std::size_t odd = input.size() % 2;
    const bool half_pair =
        input.size() >= 2 && is_high_surrogate(read_unit(encoding, input.data() + input.size() - odd - 2));
    return odd + (half_pair ? 2 : 0);
  }
  for (std::size_t size = 1; encoding == Encoding::UTF_8 && size <= 3 && size <= input.size(); ++size) {
    if (is_incomplete_utf8(input.substr(input.size() - size))) return size;
  }
  return 0;
}

char* decode(const Kernel& kernel, Encoding encoding, std::string_view input, char* out) {
  if (encoding == Encoding::UTF_8) return std::copy(input.begin(), input.end(), out);
  return is_utf16(encoding) ? decode_utf16(kernel, encoding, input, out)
                            : decode_single_bytes(encoding, input, out);
}

char32_t from_windows_1252(char byte) {
  constexpr char16_t from_0x80[] = {0x20AC, 0x81,   0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                    0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x8D,   0x017D, 0x8F,
                                    0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                    0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x9D,   0x017E, 0x0178};
  const auto point = static_cast<unsigned char>(byte);
  return point >= 0x80 && point < 0xA0 ? from_0x80[point - 0x80] : point;
}

} // namespace VS_XML_NS::detail

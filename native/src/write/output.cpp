#include "write/output.hpp"

namespace VS_XML_NS::detail {

void Output::flush() {
  if (!is_refused_ && at_ != chunk_) is_refused_ = !sink_.write(sink_.context, {chunk_, at_});
  at_ = chunk_;
}

void Output::copy(std::string_view text) {
  for (prepare(); !text.empty(); prepare()) {
    const std::size_t size = text.copy(at_, room());
    at_ += size;
    text.remove_prefix(size);
  }
}

void Output::escape(std::string_view text, Escaping escaping, bool is_raw) {
  const bool is_canonical = escaping >= Escaping::CANONICAL_TEXT;
  const bool in_attribute = escaping == Escaping::ATTRIBUTE || escaping == Escaping::CANONICAL_ATTRIBUTE;
  std::size_t at = 0;
  for (prepare(); at < text.size(); prepare()) {
    const std::size_t most = std::min(text.size() - at, room());
    const std::size_t plain = kernel_.copy_plain(text.data() + at, most, in_attribute, at_);
    at_ += plain;
    at += plain;
    if (plain == most) continue;
    const char byte = text[at++];
    const bool stands = is_raw ? byte == '&' || (byte == '>' && !text.substr(0, at).ends_with("]]>"))
                               : byte == '>' && is_canonical && in_attribute;
    switch (stands ? '\0' : byte) {
    case '&': literal("&amp;"); break;
    case '<': literal("&lt;"); break;
    case '>': literal("&gt;"); break;
    case '"': literal("&quot;"); break;
    case '\t': is_canonical ? literal("&#x9;") : literal("&#9;"); break;
    case '\n': is_canonical ? literal("&#xA;") : literal("&#10;"); break;
    case '\r': is_canonical ? literal("&#xD;") : literal("&#13;"); break;
    default: *at_++ = byte;
    }
  }
}

} // namespace VS_XML_NS::detail

#include "text.hpp"

#include "scan/kernel.hpp"
#include "support/format.hpp"

namespace VS_XML_NS::addon {
namespace {

/// Kept for the next text, since fresh pages cost more than the conversion.
thread_local Buffer<char> spare_text;

} // namespace

TextArgument::TextArgument(Napi::Value text) : bytes_(std::move(spare_text)) {
  const bool is_string = text.IsString();
  const std::uint32_t count = is_string ? 1 : text.As<Napi::Array>().Length();
  // Room for the worst case costs nothing while it is not written.
  is_read_ = bytes_.reserve(3 * text_piece_length * count + 1);
  if (!is_read_) fail(text.Env(), out_of_memory());
  for (std::uint32_t index = 0; is_read_ && index < count; ++index)
    append(is_string ? text : text.As<Napi::Array>().Get(index));
}

TextArgument::~TextArgument() {
  bytes_.recycle(std::size_t{4} << 20);
  spare_text = std::move(bytes_);
}

void TextArgument::append(Napi::Value piece) {
  alignas(block_size) char16_t units[text_piece_length + 1];
  std::size_t count = 0;
  napi_get_value_string_utf16(piece.Env(), piece, units, std::size(units), &count);
  bytes_.set_end(active_kernel().from_utf16(reinterpret_cast<const char*>(units), count, bytes_.end()));
}

} // namespace VS_XML_NS::addon

#include "memory.hpp"
#include "parse/document_parser.hpp"
#include "settings.hpp"
#include "text.hpp"

namespace VS_XML_NS::addon {
namespace {

Napi::Value parse_input(const Napi::CallbackInfo& call, std::string_view input) {
  Settings settings;
  if (!settings.read(call[1], call[2])) return {};
  if (settings.setup.config.symbols == Symbols::EXTERN_REL) settings.setup.external = input;
  const std::string_view slab = bytes_of(call[4]);
  ScriptDestination destination(call[3], slab.substr(std::min(size_of(call[5]), slab.size()), size_of(call[6])));
  const DocumentParser::Lease parser;
  if (!parser) return fail(call.Env(), out_of_memory());
  return finish(call.Env(), parser->parse({input, settings.setup, settings.options, destination}));
}

/// (bytes, switches, details, allocate, slab, slabOffset, slabRoom)
Napi::Value parse(const Napi::CallbackInfo& call) { return parse_input(call, bytes_of(call[0])); }

/// Like `parse`, with a text in place of the bytes.
Napi::Value parse_text(const Napi::CallbackInfo& call) {
  const TextArgument text(call[0]);
  return text ? parse_input(call, text.bytes()) : Napi::Value();
}

/// (text, allocate) => its UTF-8
Napi::Value encode(const Napi::CallbackInfo& call) {
  const TextArgument text(call[0]);
  return text ? copy_out(call[1], text.bytes()) : Napi::Value();
}

/// (head, label, isWhole) => the label of an encoding that the core does not decode, '' for one that it does,
/// or undefined if `head` does not tell yet
Napi::Value foreign_encoding(const Napi::CallbackInfo& call) {
  Buffer<char> label;
  if (!read_string(call[1], label)) return fail(call.Env(), out_of_memory());
  const std::string_view head = bytes_of(call[0]);
  if (!call[2].As<Napi::Boolean>() && !decides_encoding(head)) return {};
  const Detected detected = detect_encoding(head, label.view());
  return to_value(call.Env(), detected.encoding ? "" : detected.label);
}

} // namespace

void define_parsing(Napi::Object exports) {
  define<parse>(exports, "parse");
  define<parse_text>(exports, "parseText");
  define<encode>(exports, "encode");
  define<foreign_encoding>(exports, "foreignEncoding");
}

} // namespace VS_XML_NS::addon

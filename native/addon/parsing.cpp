#include "memory.hpp"
#include "parse/document_parser.hpp"
#include "settings.hpp"

namespace VS_XML_NS::addon {
namespace {

/// (bytes, size, switches, details, allocate, slab, slabOffset, slabRoom)
Napi::Value parse(const Napi::CallbackInfo& call) {
  Settings settings;
  if (!settings.read(call[2], call[3])) return {};
  const std::string_view input = bytes_of(call[0]).substr(0, size_of(call[1]));
  if (settings.setup.config.symbols == Symbols::EXTERN_REL) settings.setup.external = input;
  const std::string_view slab = bytes_of(call[5]);
  ScriptDestination destination(call[4], slab.substr(std::min(size_of(call[6]), slab.size()), size_of(call[7])));
  const DocumentParser::Lease parser;
  if (!parser) return fail(call.Env(), out_of_memory());
  return finish(call.Env(), parser->parse({input, settings.setup, settings.options, destination}));
}

/// (units, size, isUtf16, out) => the size of the UTF-8 in `out`; the units are Latin-1 or UTF-16LE
Napi::Value transcode(const Napi::CallbackInfo& call) {
  const std::string_view out = bytes_of(call[3]);
  const std::string_view units =
      bytes_of(call[0]).substr(0, std::min(size_of(call[1]), out.size() / decoding_growth));
  char* const start = const_cast<char*>(out.data());
  const char* const end =
      decode(call[2].As<Napi::Boolean>() ? Encoding::UTF_16LE : Encoding::ISO_8859_1, units, start);
  return Napi::Number::New(call.Env(), static_cast<double>(end - start));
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
  define<transcode>(exports, "transcode");
  define<foreign_encoding>(exports, "foreignEncoding");
}

} // namespace VS_XML_NS::addon

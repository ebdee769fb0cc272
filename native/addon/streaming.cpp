#include "memory.hpp"
#include "settings.hpp"
#include "stream/record_stream.hpp"

namespace VS_XML_NS::addon {
namespace {

struct Stream {
  Settings settings;
  /// Empty once the stream is closed, so that its memory does not wait for the garbage collector.
  Unique<RecordStream> records;
};

/// (match, switches, details) => stream
Napi::Value open_stream(const Napi::CallbackInfo& call) {
  Unique<Stream> stream = make<Stream>();
  Buffer<char> match;
  if (stream == nullptr || !read_string(call[0], match)) return fail(call.Env(), out_of_memory());
  if (!stream->settings.read(call[1], call[2])) return {};
  stream->records = make<RecordStream>(match.view(), stream->settings.setup, stream->settings.options);
  if (stream->records == nullptr) return fail(call.Env(), out_of_memory());
  if (const auto& error = stream->records->error()) return fail(call.Env(), *error);
  return wrap(call.Env(), std::move(stream));
}

/// (stream, bytes, offset, isLast, allocate) => the next offset; it allocates a batch, unless the bytes are used
/// up
Napi::Value read_stream(const Napi::CallbackInfo& call) {
  const std::string_view bytes = bytes_of(call[1]);
  std::string_view rest = bytes.substr(std::min(size_of(call[2]), bytes.size()));
  ScriptDestination destination(call[4]);
  const auto batch = unwrap<Stream>(call[0]).records->next(rest, call[3].As<Napi::Boolean>(), destination);
  return batch ? Napi::Number::New(call.Env(), static_cast<double>(bytes.size() - rest.size()))
               : fail(call.Env(), batch.error());
}

/// (stream)
Napi::Value close_stream(const Napi::CallbackInfo& call) {
  unwrap<Stream>(call[0]).records = nullptr;
  return {};
}

} // namespace

void define_streaming(Napi::Object exports) {
  define<open_stream>(exports, "openStream");
  define<read_stream>(exports, "readStream");
  define<close_stream>(exports, "closeStream");
}

} // namespace VS_XML_NS::addon

#include "holding.hpp"
#include "memory.hpp"
#include "settings.hpp"
#include "stream/record_stream.hpp"

namespace VS_XML_NS::addon {
namespace {

struct Stream final : Holding {
  /// Both are empty once the stream is closed.
  std::optional<Settings> settings{std::in_place};
  Unique<RecordStream> records;

  void drop() override {
    records = nullptr;
    settings.reset();
  }
};

/// (match, switches, details) => stream
Napi::Value open_stream(const Napi::CallbackInfo& call) {
  Unique<Stream> stream = make<Stream>();
  Buffer<char> match;
  if (stream == nullptr || !read_string(call[0], match)) return fail(call.Env(), out_of_memory());
  if (!stream->settings->read(call[1], call[2])) return {};
  stream->records = make<RecordStream>(match.view(), stream->settings->setup, stream->settings->options);
  if (stream->records == nullptr) return fail(call.Env(), out_of_memory());
  if (const auto& error = stream->records->error()) return fail(call.Env(), *error);
  const std::size_t footprint = stream->records->footprint();
  return Holding::make_handle(call.Env(), std::move(stream), footprint);
}

/// (stream, bytes, offset, isLast, allocate) => the next offset; it allocates a batch, unless the bytes are used
/// up
Napi::Value read_stream(const Napi::CallbackInfo& call) {
  const std::string_view bytes = bytes_of(call[1]);
  std::string_view rest = bytes.substr(std::min(size_of(call[2]), bytes.size()));
  ScriptDestination destination(call[4]);
  auto& stream = Holding::of_handle<Stream>(call[0]);
  const auto batch = stream.records->next(rest, call[3].As<Napi::Boolean>(), destination);
  stream.weigh(stream.records->footprint());
  return batch ? Napi::Number::New(call.Env(), static_cast<double>(bytes.size() - rest.size()))
               : fail(call.Env(), batch.error());
}

/// (stream)
Napi::Value close_stream(const Napi::CallbackInfo& call) {
  auto& stream = Holding::of_handle<Stream>(call[0]);
  stream.drop();
  stream.weigh(0);
  return {};
}

} // namespace

void define_streaming(Napi::Object exports) {
  define<open_stream>(exports, "openStream");
  define<read_stream>(exports, "readStream");
  define<close_stream>(exports, "closeStream");
}

} // namespace VS_XML_NS::addon

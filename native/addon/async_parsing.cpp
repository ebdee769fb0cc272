// Parsing on the thread pool. Every array that a task is given is private to lib/, so none is detached meanwhile.
#include "memory.hpp"
#include "parse/document_parser.hpp"
#include "settings.hpp"
#include "task.hpp"

namespace VS_XML_NS::addon {
namespace {

/// (bytes, start, end): makes the first writes to that part of a new array cheap
Napi::Value prepare(const Napi::CallbackInfo& call) {
  std::string_view rest = bytes_of(call[0]);
  const std::size_t start = std::min(size_of(call[1]), rest.size());
  rest.remove_prefix(start);
  Pager(writable(rest), rest.size()).reach(rest.data(), std::max(size_of(call[2]), start) - start);
  return {};
}

/// (bytes) => the size of the block for `parseAsync`
Napi::Value estimate(const Napi::CallbackInfo& call) {
  return Napi::Number::New(call.Env(), static_cast<double>(DocumentParser::block_size_for(bytes_of(call[0]))));
}

/// Only the main thread can allocate V8's memory, so the parse is given one block beforehand. An image that does
/// not suit that block goes to the heap, and is copied when the task completes.
class Parsing final : public Destination {
public:
  explicit Parsing(const Napi::CallbackInfo& call)
      : input_(call[0]), block_(call[3]), cancellation_(call[4]), allocate_(Napi::Persistent(call[5])) {}

  std::byte* allocate(std::size_t size) override {
    const std::size_t room = block_.bytes.size();
    is_in_block_ = !std::exchange(was_asked_, true) && size <= room && size >= room / 2;
    return is_in_block_ ? writable(block_.bytes) : heap_.allocate(size);
  }

  void execute() {
    if (settings.setup.config.symbols == Symbols::EXTERN_REL) settings.setup.external = input_.bytes;
    const auto* is_cancelled = reinterpret_cast<const std::atomic<bool>*>(cancellation_.bytes.data());
    const DocumentParser::Lease parser;
    if (parser)
      image_ =
          parser->parse({input_.bytes, settings.setup, settings.options, *this, active_kernel(), is_cancelled});
  }

  Napi::Value complete(Napi::Env env) {
    if (!image_) return fail(env, image_.error());
    if (is_in_block_) return block_.array.Value();
    const std::span<const std::byte> bytes = image_->bytes();
    return copy_out(allocate_.Value(), {reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  }

  Settings settings;

private:
  HeldArray input_;
  HeldArray block_;
  HeldArray cancellation_;
  Napi::Reference<Napi::Value> allocate_;
  HeapDestination heap_;
  bool was_asked_ = false;
  bool is_in_block_ = false;
  Result<Image> image_ = out_of_memory();
};

/// (bytes, switches, details, block, cancellation, allocate) => a promise of the image's array
Napi::Value parse_async(const Napi::CallbackInfo& call) {
  Unique<Parsing> work = make<Parsing>(call);
  if (work != nullptr && !work->settings.read(call[1], call[2])) return {};
  return Task<Parsing>::start(call.Env(), std::move(work), "vs-xml:parse");
}

} // namespace

void define_async_parsing(Napi::Object exports) {
  define<prepare>(exports, "prepare");
  define<estimate>(exports, "estimate");
  define<parse_async>(exports, "parseAsync");
}

} // namespace VS_XML_NS::addon

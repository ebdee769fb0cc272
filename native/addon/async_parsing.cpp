// Parsing on the thread pool. Every array that a task is given is private to lib/, so none is detached meanwhile.
#include "engine.hpp"
#include "parse/document_parser.hpp"
#include "settings.hpp"

namespace VS_XML_NS::addon {
namespace {

/// Keeps a value from the garbage collector.
class Kept {
public:
  Kept(napi_env env, napi_value value) : env_(env) { napi_create_reference(env, value, 1, &reference_); }
  Kept(const Kept&) = delete;
  Kept& operator=(const Kept&) = delete;
  ~Kept() { napi_delete_reference(env_, reference_); }

  [[nodiscard]] napi_value value() const { return value_of(env_, reference_); }

private:
  napi_env env_;
  napi_ref reference_ = nullptr;
};

/// An array whose bytes another thread uses.
struct KeptArray : Kept {
  KeptArray(Call& call, std::size_t index)
      : Kept(engine_of(call).env, to_napi(call[index])), bytes(call.bytes(call[index])) {}

  std::string_view bytes;
};

/// Only the main thread can allocate V8's memory, so the parse is given one block beforehand. An image that does
/// not suit that block goes to the heap, and is copied when the task completes.
class Task final : public Destination {
public:
  explicit Task(Call& call)
      : engine_(engine_of(call)), engine_object_(engine_.env, value_of(engine_.env, engine_.self)),
        input_(call, 0), block_(call, 1), cancellation_(call, 2) {}

  /// Gives the promise.
  static napi_value start(Call& call, Unique<Task> task) {
    napi_env env = task->engine_.env;
    napi_value promise = nullptr;
    if (napi_create_promise(env, &task->deferred_, &promise) != napi_ok ||
        napi_create_async_work(env, nullptr, to_napi(call.make_ascii("vs-xml:parse")), execute, complete,
                               task.get(), &task->work_) != napi_ok) {
      return nullptr;
    }
    napi_queue_async_work(env, task.release()->work_);
    return promise;
  }

  std::byte* allocate(std::size_t size) override {
    const std::size_t room = block_.bytes.size();
    is_in_block_ = !std::exchange(was_asked_, true) && size <= room && size >= room / 2;
    return is_in_block_ ? writable(block_.bytes) : heap_.allocate(size);
  }

  Settings settings;

private:
  static void execute(napi_env /*env*/, void* data) {
    Task& task = *static_cast<Task*>(data);
    Setup& setup = task.settings.setup;
    if (setup.config.symbols == Symbols::EXTERN_REL) setup.external = task.input_.bytes;
    const auto* is_cancelled = reinterpret_cast<const std::atomic<bool>*>(task.cancellation_.bytes.data());
    const DocumentParser::Lease parser;
    if (parser)
      task.image_ = parser->parse({task.input_.bytes, setup, task.settings.options, task, active_kernel(),
                                   is_cancelled, task.settings.entities()});
  }

  /// In a worker that is being terminated these calls fail, which must not end the process.
  static void complete(napi_env env, napi_status /*status*/, void* data) {
    const Unique<Task> task(static_cast<Task*>(data));
    Call call(&task->engine_, task->engine_.session);
    napi_value result = to_napi(task->result(call));
    const bool threw = call.has_thrown();
    if (threw) napi_get_and_clear_last_exception(env, &result);
    if (result == nullptr) napi_get_undefined(env, &result);
    (threw ? napi_reject_deferred : napi_resolve_deferred)(env, task->deferred_, result);
    napi_delete_async_work(env, task->work_);
  }

  ScriptValue result(Call& call) {
    if (!image_) return call.fail(image_.error());
    if (is_in_block_) return block_.value();
    const std::span<const std::byte> bytes = image_->bytes();
    return call.make_array({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  }

  Engine& engine_;
  Kept engine_object_;
  KeptArray input_;
  KeptArray block_;
  KeptArray cancellation_;
  napi_deferred deferred_ = nullptr;
  napi_async_work work_ = nullptr;
  HeapDestination heap_;
  bool was_asked_ = false;
  bool is_in_block_ = false;
  Result<Image> image_ = out_of_memory();
};

} // namespace

ScriptValue prepare(Call& call) {
  const std::size_t start = call.size(call[1]);
  const std::string_view rest = call.bytes(call[0], start);
  Pager(writable(rest), rest.size()).reach(rest.data(), std::max(call.size(call[2]), start) - start);
  return nullptr;
}

ScriptValue estimate_block(Call& call) {
  return call.make_number(static_cast<double>(
      DocumentParser::block_size_for(call.bytes(call[0]), (call.size(call[1]) & POSITIONS) != 0)));
}

ScriptValue parse_async(Call& call) {
  Unique<Task> task = make<Task>(call);
  if (task == nullptr) return call.fail(out_of_memory());
  return task->settings.read(call, 3) ? Task::start(call, std::move(task)) : nullptr;
}

} // namespace VS_XML_NS::addon

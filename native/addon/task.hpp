#pragma once

#include "call.hpp"

namespace VS_XML_NS::addon {

/// Keeps an array from the garbage collector while another thread uses its bytes.
struct HeldArray {
  explicit HeldArray(Napi::Value value) : array(Napi::Persistent(value)), bytes(bytes_of(value)) {}

  Napi::Reference<Napi::Value> array;
  std::string_view bytes;
};

/// Runs `work.execute()` on the thread pool, then settles a promise with `work.complete(env)` or with what that
/// throws. Napi::AsyncWorker ends the process when it completes in a worker that is being terminated.
template <class Work> class Task {
public:
  static Napi::Value start(Napi::Env env, Unique<Work> work, const char* name) {
    Unique<Task> task = work == nullptr ? nullptr : make<Task>(std::move(work));
    if (task == nullptr) return fail(env, {ErrorCode::OUT_OF_MEMORY, "Out of memory"});
    napi_value promise = nullptr;
    if (napi_create_promise(env, &task->deferred_, &promise) != napi_ok ||
        napi_create_async_work(env, nullptr, to_value(env, name), execute, complete, task.get(), &task->handle_) !=
            napi_ok) {
      return {};
    }
    napi_queue_async_work(env, task.release()->handle_);
    return {env, promise};
  }

  explicit Task(Unique<Work> work) : work_(std::move(work)) {}

private:
  static void execute(napi_env /*env*/, void* data) { static_cast<Task*>(data)->work_->execute(); }

  static void complete(napi_env raw_env, napi_status /*status*/, void* data) {
    const Unique<Task> task(static_cast<Task*>(data));
    const Napi::Env env(raw_env);
    napi_value result = task->work_->complete(env);
    const bool threw = env.IsExceptionPending();
    if (threw) napi_get_and_clear_last_exception(env, &result);
    (threw ? napi_reject_deferred : napi_resolve_deferred)(env, task->deferred_,
                                                           result != nullptr ? result : env.Undefined());
    napi_delete_async_work(env, task->handle_);
  }

  Unique<Work> work_;
  napi_deferred deferred_ = nullptr;
  napi_async_work handle_ = nullptr;
};

} // namespace VS_XML_NS::addon

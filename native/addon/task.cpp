#include "task.hpp"

namespace VS_XML_NS::addon {

napi_value Task::start(Call& call, Unique<Task> task, std::string_view name) {
  napi_env env = task->engine_.env;
  napi_value promise = nullptr;
  const auto execute = [](napi_env /*env*/, void* data) { static_cast<Task*>(data)->execute(); };
  if (napi_create_promise(env, &task->deferred_, &promise) != napi_ok ||
      napi_create_async_work(env, nullptr, to_napi(call.make_ascii(name)), execute, complete, task.get(),
                             &task->work_) != napi_ok) {
    return nullptr;
  }
  napi_queue_async_work(env, task.release()->work_);
  return promise;
}

/// In a worker that is being terminated these calls fail, which must not end the process.
void Task::complete(napi_env env, napi_status /*status*/, void* data) {
  const Unique<Task> task(static_cast<Task*>(data));
  Call call(&task->engine_, task->engine_.session);
  napi_value result = to_napi(task->result(call));
  const bool threw = call.has_thrown();
  if (threw) napi_get_and_clear_last_exception(env, &result);
  if (result == nullptr) napi_get_undefined(env, &result);
  (threw ? napi_reject_deferred : napi_resolve_deferred)(env, task->deferred_, result);
  napi_delete_async_work(env, task->work_);
}

} // namespace VS_XML_NS::addon

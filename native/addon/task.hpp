// Work on the thread pool. Every array that a task is given is private to lib/, so none is detached meanwhile.
#pragma once

#include <atomic>

#include "engine.hpp"

namespace VS_XML_NS::addon {

/// Keeps a value from the garbage collector.
class Kept {
public:
  Kept(napi_env env, napi_value value) : env_(env) { napi_create_reference(env, value, 1, &reference_); }
  Kept(Call& call, std::size_t index) : Kept(engine_of(call).env, to_napi(call[index])) {}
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
  KeptArray(Call& call, std::size_t index) : Kept(call, index), bytes(call.bytes(call[index])) {}

  std::string_view bytes;
};

class Task {
public:
  /// The argument at `cancellation` is an array of one byte, which `lib` sets to stop the work.
  Task(Call& call, std::size_t cancellation)
      : engine_(engine_of(call)), engine_object_(engine_.env, value_of(engine_.env, engine_.self)),
        cancellation_(call, cancellation) {}
  virtual ~Task() = default;

  /// Gives the promise.
  static napi_value start(Call& call, Unique<Task> task, std::string_view name);

protected:
  [[nodiscard]] const std::atomic<bool>* is_cancelled() const {
    return reinterpret_cast<const std::atomic<bool>*>(cancellation_.bytes.data());
  }

private:
  /// On a thread of the pool.
  virtual void execute() = 0;
  /// On JavaScript's thread again.
  virtual ScriptValue result(Call& call) = 0;

  static void complete(napi_env env, napi_status status, void* data);

  Engine& engine_;
  Kept engine_object_;
  KeptArray cancellation_;
  napi_deferred deferred_ = nullptr;
  napi_async_work work_ = nullptr;
};

} // namespace VS_XML_NS::addon

#pragma once

#include "engine.hpp"

namespace VS_XML_NS::addon {

/// Native memory that lives for as long as a JavaScript object does.
///
/// A finalizer alone would not bound it: V8 would see no reason to collect so small an object, and Node runs
/// finalizers from the event loop, which a synchronous loop never reaches. So V8 is told the size, and while
/// holdings grow, those whose objects have been collected are released at once.
class Holding {
public:
  explicit Holding(Unique<Held> held) : held_(std::move(held)) {}
  Holding(const Holding&) = delete;
  Holding& operator=(const Holding&) = delete;
  ~Holding() { release(); }

  /// A new object that owns `held`; null on failure.
  static napi_value make_handle(napi_env env, Unique<Held> held);
  static Holding& of_handle(napi_env env, napi_value handle);

  /// Makes `buffer` own `held`, which has the buffer's memory. V8 counts that by itself.
  static bool tie_to_buffer(napi_env env, napi_value buffer, Unique<Held> held, std::size_t bytes);
  /// Null for a buffer that has none.
  static Holding* of_buffer(napi_env env, napi_value buffer);

  /// Null once it is released.
  [[nodiscard]] Held* held() const { return held_.get(); }
  /// Says how many bytes a handle's holding has now.
  void weigh(std::size_t bytes);
  void release();

private:
  static void finalize(napi_env env, void* holding, void* hint);
  static void note_growth(std::size_t bytes);
  void watch(napi_env env, napi_value owner);
  void report(std::size_t bytes);

  Unique<Held> held_;
  napi_env env_ = nullptr;
  /// A weak reference. The holdings that have one form a list for each thread.
  napi_ref owner_ = nullptr;
  Holding* previous_ = nullptr;
  Holding* next_ = nullptr;
  std::size_t reported_ = 0;
};

} // namespace VS_XML_NS::addon

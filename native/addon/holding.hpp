#pragma once

#include "call.hpp"

namespace VS_XML_NS::addon {

/// Native memory that lives for as long as a JavaScript object does.
///
/// A finalizer alone would not bound it: V8 would see no reason to collect so small an object, and Node runs
/// finalizers from the event loop, which a synchronous loop never reaches. So V8 is told the size, and while
/// holdings grow, those whose objects have been collected are dropped at once.
class Holding {
public:
  Holding() = default;
  Holding(const Holding&) = delete;
  Holding& operator=(const Holding&) = delete;
  virtual ~Holding();

  /// A new object that owns `holding`, which has so many bytes.
  static Napi::Value make_handle(Napi::Env env, Unique<Holding> holding, std::size_t bytes);
  template <class Derived> static Derived& of_handle(Napi::Value handle) {
    return static_cast<Derived&>(unwrap<Holding>(handle));
  }

  /// Makes `buffer` own `holding`, which has the buffer's memory. V8 counts that by itself.
  static bool tie_to_buffer(Napi::Value buffer, Unique<Holding> holding, std::size_t bytes);
  /// Null for a buffer that has none.
  static Holding* of_buffer(Napi::Value buffer);

  /// Says how many bytes a handle's holding has now.
  void weigh(std::size_t bytes);
  /// Releases the memory.
  virtual void drop() = 0;

private:
  static void finalize(napi_env env, void* holding, void* hint);
  static void note_growth(std::size_t bytes);
  void watch(napi_env env, napi_value owner);
  void unwatch();
  void report(std::size_t bytes);

  napi_env env_ = nullptr;
  /// A weak reference. The holdings that have one form a list for each thread.
  napi_ref owner_ = nullptr;
  Holding* previous_ = nullptr;
  Holding* next_ = nullptr;
  std::size_t reported_ = 0;
};

} // namespace VS_XML_NS::addon

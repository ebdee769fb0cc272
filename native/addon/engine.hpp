// The addon: the bridge's operations over Node-API, and those that need threads or mappings.
#pragma once

#define NAPI_VERSION 8
#include <node_api.h>

#include "session.hpp"

namespace VS_XML_NS::addon {

using namespace bridge;

/// The state behind one result of the addon's `open`. Several copies of `lib` may share one loaded addon.
struct Engine {
  struct Bound {
    Engine* engine;
    ScriptValue (*run)(Call& call);
  };

  Engine() = default;
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  ~Engine();

  napi_env env = nullptr;
  /// These are weak, since the functions refer to the engine's object in turn. That object keeps them alive.
  napi_ref self = nullptr;
  napi_ref allocate = nullptr;
  napi_ref make_error = nullptr;
  Output exchange;
  Buffer<Bound> operations;
  Session session;
};

inline napi_value to_napi(ScriptValue value) { return static_cast<napi_value>(value); }
inline Engine& engine_of(const Call& call) { return *static_cast<Engine*>(call.engine()); }

/// Null if a weak reference has been cleared.
inline napi_value value_of(napi_env env, napi_ref reference) {
  napi_value value = nullptr;
  napi_get_reference_value(env, reference, &value);
  return value;
}

inline std::byte* writable(std::string_view bytes) {
  return reinterpret_cast<std::byte*>(const_cast<char*>(bytes.data()));
}
using detail::writable;

ScriptValue prepare(Call& call);
ScriptValue estimate_block(Call& call);
ScriptValue parse_async(Call& call);
ScriptValue validate_async(Call& call);
ScriptValue map(Call& call);
ScriptValue expose(Call& call);
ScriptValue unmap(Call& call);

} // namespace VS_XML_NS::addon

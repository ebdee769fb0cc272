#include "engine.hpp"

namespace VS_XML_NS::addon {
namespace {

constexpr Operation own_operations[] = {{"prepare", prepare},
                                        {"estimate", estimate_block},
                                        {"parseAsync", parse_async},
                                        {"validateAsync", validate_async},
                                        {"map", map},
                                        {"expose", expose},
                                        {"unmap", unmap}};

/// Defines a property. Assigning it would heed a setter, or a read-only property, of `Object.prototype`.
void put(napi_env env, napi_value object, const char* name, napi_value value) {
  const napi_property_descriptor property{
      name, nullptr, nullptr, nullptr, nullptr, value, napi_default_jsproperty, nullptr};
  napi_define_properties(env, object, 1, &property);
}

void put_function(napi_env env, napi_value object, const char* name, napi_callback callback, void* data) {
  napi_value function = nullptr;
  napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, data, &function);
  put(env, object, name, function);
}

napi_value run_operation(napi_env env, napi_callback_info info) {
  napi_value arguments[Call::most_arguments];
  std::size_t count = Call::most_arguments;
  void* data = nullptr;
  napi_get_cb_info(env, info, &count, arguments, nullptr, &data);
  const auto& [engine, run] = *static_cast<const Engine::Bound*>(data);
  Call call(engine, engine->session);
  call.count = std::min(count, Call::most_arguments);
  std::ranges::copy(arguments, call.arguments.begin());
  return to_napi(run(call));
}

/// (allocate, makeError) => an object with every operation, and the `exchange`
napi_value open(napi_env env, napi_callback_info info) {
  napi_value arguments[2];
  std::size_t count = 2;
  napi_get_cb_info(env, info, &count, arguments, nullptr, nullptr);
  Unique<Engine> owner = make<Engine>();
  napi_value self = nullptr;
  const auto destroy = [](napi_env, void* data, void*) { Destroy()(static_cast<Engine*>(data)); };
  if (owner == nullptr || !owner->operations.reserve(operations().size() + std::size(own_operations)) ||
      napi_create_object(env, &self) != napi_ok ||
      napi_wrap(env, self, owner.get(), destroy, nullptr, nullptr) != napi_ok) {
    napi_throw_error(env, "OUT_OF_MEMORY", "Out of memory");
    return nullptr;
  }
  Engine& engine = *owner.release();
  engine.env = env;
  napi_create_reference(env, self, 0, &engine.self);
  napi_create_reference(env, arguments[0], 0, &engine.allocate);
  napi_create_reference(env, arguments[1], 0, &engine.make_error);
  engine.exchange = Call(&engine, engine.session).allocate(exchange_size);
  if (engine.exchange.bytes.empty()) return nullptr;
  put(env, self, "allocate", arguments[0]);
  put(env, self, "makeError", arguments[1]);
  put(env, self, "exchange", to_napi(std::exchange(engine.exchange.array, nullptr)));
  for (const std::span<const Operation> some : {operations(), std::span<const Operation>(own_operations)}) {
    for (const Operation& operation : some) {
      if (engine.operations.push({&engine, operation.run}))
        put_function(env, self, operation.name, run_operation, &engine.operations.back());
    }
  }
  return self;
}

} // namespace

Engine::~Engine() {
  for (napi_ref reference : {self, allocate, make_error}) {
    if (reference != nullptr) napi_delete_reference(env, reference);
  }
}

} // namespace VS_XML_NS::addon

NAPI_MODULE_INIT() {
  VS_XML_NS::addon::put_function(env, exports, "open", VS_XML_NS::addon::open, nullptr);
  return exports;
}

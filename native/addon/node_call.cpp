// `Call` over Node-API. The core reads and writes JavaScript's arrays in place.
#include <climits>
#include <limits>

#include "holding.hpp"

namespace VS_XML_NS::bridge {
namespace {

using addon::engine_of;
using addon::Holding;
using addon::to_napi;

napi_env env_of(const Call& call) { return engine_of(call).env; }

napi_value call_function(napi_env env, napi_value function, std::span<const napi_value> arguments) {
  napi_value receiver = nullptr;
  napi_value result = nullptr;
  napi_get_undefined(env, &receiver);
  return napi_call_function(env, receiver, function, arguments.size(), arguments.data(), &result) == napi_ok
             ? result
             : nullptr;
}

template <class Create, class Unit>
napi_value create_string(napi_env env, Create create, const Unit* units, std::size_t size) {
  constexpr Unit nothing = 0;
  napi_value value = nullptr;
  if (size > INT_MAX || create(env, size == 0 ? &nothing : units, size, &value) != napi_ok)
    napi_throw_range_error(env, "ERR_STRING_TOO_LONG", "The result is longer than a JavaScript string can be");
  return value;
}

} // namespace

ScriptType Call::type_of(ScriptValue value) {
  napi_valuetype type = napi_undefined;
  if (value != nullptr) napi_typeof(env_of(*this), to_napi(value), &type);
  switch (type) {
  case napi_undefined: return ScriptType::ABSENT;
  case napi_boolean: return ScriptType::BOOLEAN;
  case napi_number: return ScriptType::NUMBER;
  case napi_string: return ScriptType::STRING;
  case napi_function: return ScriptType::FUNCTION;
  default: return ScriptType::OBJECT;
  }
}

double Call::number(ScriptValue value) {
  double result = std::numeric_limits<double>::quiet_NaN();
  napi_get_value_double(env_of(*this), to_napi(value), &result);
  return result;
}

bool Call::is_true(ScriptValue value) {
  bool result = false;
  napi_get_value_bool(env_of(*this), to_napi(value), &result);
  return result;
}

std::size_t Call::length(ScriptValue list) {
  bool is_list = false;
  std::uint32_t result = 0;
  napi_is_array(env_of(*this), to_napi(list), &is_list);
  if (is_list) napi_get_array_length(env_of(*this), to_napi(list), &result);
  return result;
}

ScriptValue Call::item(ScriptValue list, std::size_t index) {
  napi_value result = nullptr;
  napi_get_element(env_of(*this), to_napi(list), static_cast<std::uint32_t>(index), &result);
  return result;
}

std::size_t Call::copy_units(ScriptValue string, std::span<char16_t> room) {
  std::size_t copied = 0;
  napi_get_value_string_utf16(env_of(*this), to_napi(string), room.data(), room.size(), &copied);
  return copied;
}

std::string_view Call::bytes(ScriptValue array, std::size_t start, std::size_t end) {
  void* data = nullptr;
  std::size_t total = 0;
  const napi_status status =
      napi_get_typedarray_info(env_of(*this), to_napi(array), nullptr, &total, &data, nullptr, nullptr);
  end = std::min(end, total);
  if (status != napi_ok || data == nullptr || start > end) return "";
  return {static_cast<const char*>(data) + start, end - start};
}

std::string_view Call::lasting_bytes(double /*key*/, ScriptValue array, std::size_t start, std::size_t end) {
  return bytes(array, start, end);
}

ScriptValue Call::invoke(ScriptValue function, ScriptValue argument) {
  return call_function(env_of(*this), to_napi(function), std::array{to_napi(argument)});
}

ScriptValue Call::make_number(double value) {
  napi_value result = nullptr;
  napi_create_double(env_of(*this), value, &result);
  return result;
}

ScriptValue Call::make_boolean(bool value) {
  napi_value result = nullptr;
  napi_get_boolean(env_of(*this), value, &result);
  return result;
}

ScriptValue Call::make_ascii(std::string_view text) {
  return create_string(env_of(*this), napi_create_string_latin1, text.data(), text.size());
}

ScriptValue Call::make_utf16(std::span<const char16_t> units) {
  return create_string(env_of(*this), napi_create_string_utf16, units.data(), units.size());
}

ScriptValue Call::make_list(std::span<const ScriptValue> items) {
  napi_value list = nullptr;
  napi_create_array_with_length(env_of(*this), items.size(), &list);
  for (std::uint32_t index = 0; index < items.size(); ++index)
    napi_set_element(env_of(*this), list, index, to_napi(items[index]));
  return list;
}

/// A JavaScript function allocates it, since there a failure is an exception, and in Node-API the end of the
/// process.
Output Call::allocate(std::size_t size) {
  const ScriptValue array =
      invoke(addon::value_of(env_of(*this), engine_of(*this).allocate), make_number(static_cast<double>(size)));
  const Output output = open(array, 0);
  return output.bytes.size() == size ? output : Output{};
}

Output Call::open(ScriptValue array, std::size_t start) {
  const std::string_view room = bytes(array, start);
  return {array, start, {addon::writable(room), room.size()}};
}

Output Call::exchange() { return engine_of(*this).exchange; }

void Call::commit(const Output& /*output*/, std::size_t /*begin*/, std::size_t /*end*/) {}

ScriptValue Call::make_handle(Unique<Held> held) {
  napi_value handle = Holding::make_handle(env_of(*this), std::move(held));
  return handle != nullptr ? handle : fail(out_of_memory());
}

Held* Call::held_by(ScriptValue handle) { return Holding::of_handle(env_of(*this), to_napi(handle)).held(); }

void Call::weigh(ScriptValue handle, std::size_t bytes) {
  Holding::of_handle(env_of(*this), to_napi(handle)).weigh(bytes);
}

void Call::release(ScriptValue handle) { Holding::of_handle(env_of(*this), to_napi(handle)).release(); }

bool Call::has_thrown() {
  bool is_pending = false;
  napi_is_exception_pending(env_of(*this), &is_pending);
  return is_pending;
}

void Call::raise(std::span<const ScriptValue> details) {
  napi_env env = env_of(*this);
  std::array<napi_value, most_arguments> values{};
  std::ranges::transform(details, values.begin(), to_napi);
  napi_value make_error = addon::value_of(env, engine_of(*this).make_error);
  if (napi_value error = call_function(env, make_error, std::span(values).first(details.size())))
    napi_throw(env, error);
}

} // namespace VS_XML_NS::bridge

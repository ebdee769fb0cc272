#include "memory.hpp"

namespace VS_XML_NS::addon {

std::byte* allocate_exactly(Napi::Value allocate, std::size_t size, Napi::Value& array) {
  const Napi::Env env = allocate.Env();
  napi_value argument = Napi::Number::New(env, static_cast<double>(size));
  napi_value result = nullptr;
  if (napi_call_function(env, env.Undefined(), allocate, 1, &argument, &result) != napi_ok) return nullptr;
  array = {env, result};
  const std::string_view block = bytes_of(array);
  if (block.size() != size) return nullptr;
  prepare_pages(writable(block), size);
  return writable(block);
}

std::byte* ScriptDestination::allocate(std::size_t size) {
  if (size <= room_.size()) return writable(room_);
  room_ = {};
  Napi::Value array;
  return allocate_exactly(allocate_, size, array);
}

} // namespace VS_XML_NS::addon

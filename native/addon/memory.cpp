#include "memory.hpp"

#include "support/pages.hpp"

namespace VS_XML_NS::addon {

std::byte* allocate_exactly(Napi::Value allocate, std::size_t size, Napi::Value& array) {
  const Napi::Env env = allocate.Env();
  napi_value argument = Napi::Number::New(env, static_cast<double>(size));
  napi_value result = nullptr;
  if (napi_call_function(env, env.Undefined(), allocate, 1, &argument, &result) != napi_ok) return nullptr;
  array = {env, result};
  const std::string_view block = bytes_of(array);
  return block.size() == size ? writable(block) : nullptr;
}

Napi::Value copy_out(Napi::Value allocate, std::string_view bytes) {
  Napi::Value array;
  if (std::byte* const out = allocate_exactly(allocate, bytes.size(), array)) {
    prepare_pages(out, bytes.size());
    bytes.copy(reinterpret_cast<char*>(out), bytes.size());
  }
  return array;
}

std::byte* ScriptDestination::allocate(std::size_t size) {
  // The room is given only once: a second block is filled from the first.
  if (const std::string_view room = std::exchange(room_, {}); size <= room.size()) return writable(room);
  Napi::Value array;
  return allocate_exactly(allocate_, size, array);
}

} // namespace VS_XML_NS::addon

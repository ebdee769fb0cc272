#include "memory.hpp"

#include <cstdlib>

namespace VS_XML_NS::addon {

void let_allocator_keep_pages() {
#ifdef __GLIBC__
  // The block is never touched. One of 32 MiB or more would not count.
  void* volatile const block = std::malloc(std::size_t{31} << 20);
  std::free(block);
#endif
}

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
  // The room is given only once: a second block is filled from the first.
  if (const std::string_view room = std::exchange(room_, {}); size <= room.size()) return writable(room);
  Napi::Value array;
  return allocate_exactly(allocate_, size, array);
}

} // namespace VS_XML_NS::addon

#include "memory.hpp"

namespace VS_XML_NS::addon {
namespace {

std::byte* writable(std::string_view bytes) {
  return reinterpret_cast<std::byte*>(const_cast<char*>(bytes.data()));
}

std::byte* call_allocate(Napi::Value allocate, std::size_t size, Napi::Value& array) {
  const Napi::Env env = allocate.Env();
  napi_value argument = Napi::Number::New(env, static_cast<double>(size));
  napi_value result = nullptr;
  if (napi_call_function(env, env.Undefined(), allocate, 1, &argument, &result) != napi_ok) return nullptr;
  array = {env, result};
  return bytes_of(array).size() == size ? writable(bytes_of(array)) : nullptr;
}

} // namespace

std::byte* allocate_exactly(Napi::Value allocate, std::size_t size, Napi::Value& array) {
  std::byte* const block = call_allocate(allocate, size, array);
  if (block == nullptr) {
    fail(allocate.Env(), {ErrorCode::OUT_OF_MEMORY, "Out of memory"});
  } else {
    prepare_pages(block, size);
  }
  return block;
}

std::byte* ScriptDestination::allocate(std::size_t size) {
  if (size <= room_.size()) return writable(room_);
  room_ = {};
  const std::size_t slack = page_slack(size);
  std::byte* const block = call_allocate(allocate_, size + slack, array_);
  if (block == nullptr) return nullptr;
  block_ = {reinterpret_cast<const char*>(block), size + slack};
  return place_in_pages(block, size, slack);
}

Napi::Value ScriptDestination::offset_of(const Result<Image>& image) const {
  if (!image) return fail(allocate_.Env(), image.error());
  return Napi::Number::New(allocate_.Env(),
                           static_cast<double>(reinterpret_cast<const char*>(image->start) - block_.data()));
}

} // namespace VS_XML_NS::addon

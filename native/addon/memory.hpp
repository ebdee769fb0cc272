#pragma once

#include "build/destination.hpp"
#include "call.hpp"

namespace VS_XML_NS::addon {

inline std::byte* writable(std::string_view bytes) {
  return reinterpret_cast<std::byte*>(const_cast<char*>(bytes.data()));
}
using detail::writable;

/// An array that V8 owns, or a throw and null. A JavaScript function allocates it, since there a failure is an
/// exception, and in Node-API the end of the process.
std::byte* allocate_exactly(Napi::Value allocate, std::size_t size, Napi::Value& array);

/// A copy of `bytes` in an array from `allocate`.
Napi::Value copy_out(Napi::Value allocate, std::string_view bytes);

/// Puts an image in `room` if it fits there, and else in an array from `allocate`.
class ScriptDestination final : public Destination {
public:
  explicit ScriptDestination(Napi::Value allocate, std::string_view room = {})
      : allocate_(allocate), room_(room) {}

  std::byte* allocate(std::size_t size) override;
  [[nodiscard]] std::span<std::byte> room() const override { return {writable(room_), room_.size()}; }

private:
  Napi::Value allocate_;
  std::string_view room_;
};

} // namespace VS_XML_NS::addon

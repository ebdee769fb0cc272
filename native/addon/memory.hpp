#pragma once

#include "build/destination.hpp"
#include "call.hpp"

namespace VS_XML_NS::addon {

inline std::byte* writable(std::string_view bytes) {
  return reinterpret_cast<std::byte*>(const_cast<char*>(bytes.data()));
}
using detail::writable;

/// V8 frees tens of megabytes of arrays at once. glibc would hand them back to the system, and the faults to get
/// them again cost as much as parsing. It keeps up to 64 MiB once it has seen one large block freed, as it would
/// after a large file was read; a program that sets its thresholds is not affected (mallopt(3), M_MMAP_THRESHOLD).
void let_allocator_keep_pages();

/// An array that V8 owns, or a throw and null. A JavaScript function allocates it, since there a failure is an
/// exception, and in Node-API the end of the process.
std::byte* allocate_exactly(Napi::Value allocate, std::size_t size, Napi::Value& array);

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

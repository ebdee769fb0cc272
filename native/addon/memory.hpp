#pragma once

#include "build/destination.hpp"
#include "call.hpp"

namespace VS_XML_NS::addon {

/// Puts images in memory that V8 owns. A JavaScript function allocates it, since there a failure is an
/// exception, and in Node-API the end of the process.
class ScriptDestination final : public Destination {
public:
  /// An image goes to `room` in the array `slab` if it fits there.
  explicit ScriptDestination(Napi::Value allocate, std::string_view slab = {}, std::string_view room = {})
      : allocate_(allocate), block_(slab), room_(room) {}

  std::byte* allocate(std::size_t size) override;
  /// The array that was allocated last.
  [[nodiscard]] Napi::Value array() const { return array_; }
  /// Where `image` starts in that array or else in the slab, or a throw.
  [[nodiscard]] Napi::Value offset_of(const Result<Image>& image) const;

private:
  Napi::Value allocate_;
  Napi::Value array_;
  std::string_view block_;
  std::string_view room_;
};

/// An array of exactly `size` bytes, or a throw and null.
std::byte* allocate_exactly(Napi::Value allocate, std::size_t size, Napi::Value& array);

} // namespace VS_XML_NS::addon

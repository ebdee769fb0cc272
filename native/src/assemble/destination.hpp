#pragma once

#include "image/pack.hpp"

namespace VS_XML_NS::detail {

/// Provides the memory of a finished image. It is asked twice when an estimate fails; the first block must
/// then live until the second is written.
class Destination {
public:
  /// A block aligned to `image_alignment`, or null.
  virtual std::byte* allocate(std::size_t size) = 0;

  /// Memory that `allocate` will give if the image fits there, and that can be written before.
  [[nodiscard]] virtual std::span<std::byte> room() const { return {}; }

protected:
  ~Destination() = default;
};

class HeapDestination final : public Destination {
public:
  std::byte* allocate(std::size_t size) override {
    Result<Bytes> block = allocate_bytes(size);
    if (!block) return nullptr;
    earlier_ = std::exchange(last_, std::move(*block));
    return writable(last_);
  }

  Result<OwnedImage> own(const Result<Image>& image) {
    if (!image) return image.error();
    return OwnedImage{*image, std::move(last_)};
  }

private:
  Bytes earlier_;
  Bytes last_;
};

} // namespace VS_XML_NS::detail

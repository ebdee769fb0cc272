#pragma once

#include <vs-xml/detail/language.hpp>
#if VS_XML_HAS_CXX20

#include <utility>

#include <vs-xml/document.hpp>

namespace VS_XML_NS {

/// Owns a block of memory, allocated or mapped. Moving it does not move the block.
class Bytes {
public:
  using Release = void (*)(void* block, std::size_t size);

  Bytes() = default;
  Bytes(std::span<std::byte> block, Release release) : block_(block), release_(release) {}
  Bytes(Bytes&& other) noexcept
      : block_(std::exchange(other.block_, {})), release_(std::exchange(other.release_, nullptr)) {}
  Bytes& operator=(Bytes&& other) noexcept {
    std::swap(block_, other.block_);
    std::swap(release_, other.release_);
    return *this;
  }
  ~Bytes() {
    if (release_ != nullptr) release_(block_.data(), block_.size());
  }

  [[nodiscard]] const std::byte* data() const { return block_.data(); }
  [[nodiscard]] std::size_t size() const { return block_.size(); }
  [[nodiscard]] const std::byte* begin() const { return data(); }
  [[nodiscard]] const std::byte* end() const { return data() + size(); }
  [[nodiscard]] std::string_view chars() const { return {reinterpret_cast<const char*>(data()), size()}; }

private:
  std::span<std::byte> block_;
  Release release_ = nullptr;
};

namespace detail {

struct OwnedImage {
  Image image;
  Bytes bytes;
};

} // namespace detail

/// A tree, document or archive together with its memory. Handles stay valid when it is moved.
template <class View> class Stored : public View {
public:
  explicit Stored(detail::OwnedImage owned) : View(owned.image), bytes_(std::move(owned.bytes)) {}

private:
  Bytes bytes_;
};

namespace detail {

template <class View> Result<Stored<View>> stored_as(Result<OwnedImage> owned) {
  if (!owned) return owned.error();
  return Stored<View>(std::move(*owned));
}

} // namespace detail
} // namespace VS_XML_NS

#endif

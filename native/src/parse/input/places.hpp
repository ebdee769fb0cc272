#pragma once

#include "assemble/storage.hpp"
#include "parse/input/window.hpp"

namespace VS_XML_NS::detail {

/// Gives the place of any byte of a stretch of plain UTF-8 in a few instructions. Numbers wrap around at 32 bits.
struct LineIndex {
  const char* origin = nullptr;
  const LineBlock* blocks = nullptr;
  std::uint32_t first_offset = 0;

  [[nodiscard]] VS_XML_INLINE std::uint32_t offset_of(const char* where) const {
    return first_offset + static_cast<std::uint32_t>(where - origin);
  }

  /// Of a node that starts at `begin`, whose end is to follow.
  [[nodiscard]] VS_XML_INLINE Place place_of(const char* begin) const {
    const std::size_t at = length(origin, begin);
    const LineBlock& block = blocks[at / block_size];
    const std::uint64_t before = (std::uint64_t{1} << at % block_size) - 1;
    const std::uint64_t line_ends = block.line_ends & before;
    const int line_start = 63 - std::countl_zero(line_ends | 1);
    const std::uint32_t first_column = line_ends != 0 ? 1 : block.column;
    return {block.line + static_cast<std::uint32_t>(std::popcount(line_ends)),
            first_column + static_cast<std::uint32_t>(std::popcount((block.characters & before) >> line_start)),
            offset_of(begin), 0};
  }
};

/// Notes where each node stands in the input, for the option `positions`. A cell is named by its index, and may be
/// the next one to be added. What comes from an entity's text stands at the reference.
class Places {
public:
  Places(Failure& failure, Storage& storage, Window& window)
      : failure_(failure), storage_(storage), window_(window) {}

  void reset(const Kernel& kernel, bool is_on);
  void recycle() { blocks_.recycle(); }
  explicit operator bool() const { return is_on_; }
  /// For just before the window's text changes. The reading goes on at `next`.
  void forget_text(const char* next);

  bool begin(std::size_t cell, const char* where);
  /// Follows `begin`. `where` is in the window.
  bool end(std::size_t cell, const char* where);
  /// Says that the cells from `first` on stand nowhere.
  bool clear_from(std::size_t first);
  /// Makes room for as many places as there is for cells.
  bool reserve();
  /// An index of the window from `where` on; null if its text is not the input's, or on failure.
  const LineIndex* index_from(const char* where);

private:
  Place count_to(const char* where);

  Failure& failure_;
  Storage& storage_;
  Window& window_;
  const Kernel* kernel_ = nullptr;
  bool is_on_ = false;
  LineIndex index_;
  Buffer<LineBlock> blocks_;
  /// Where the next index can start with no counting of lines, and its distance in the window.
  std::optional<Place> known_;
  std::uint64_t known_distance_ = 0;
};

} // namespace VS_XML_NS::detail

#include "parse/input/places.hpp"

namespace VS_XML_NS::detail {

void Places::reset(const Kernel& kernel, bool is_on) {
  kernel_ = &kernel;
  is_on_ = is_on;
  index_ = {};
  known_.reset();
}

void Places::forget_text(const char* next) {
  known_.reset();
  if (index_.origin != nullptr && next >= index_.origin) {
    known_ = index_.place_of(next);
    known_distance_ = window_.distance(next);
  }
  index_ = {};
}

bool Places::reserve() {
  Buffer<Place>& places = storage_.places;
  const std::size_t wanted = std::max(storage_.cells.capacity(), storage_.cells.size() + 1);
  // Until the document ends, every place counts as used, so that growing keeps them all.
  places.set_end(places.limit());
  if (wanted > places.size() && !failure_.allocated(places.reserve(wanted - places.size()))) return false;
  places.set_end(places.limit());
  return true;
}

Place Places::count_to(const char* where) {
  const auto [line, column, offset] = window_.position(where);
  return {static_cast<std::uint32_t>(line), static_cast<std::uint32_t>(column), static_cast<std::uint32_t>(offset),
          0};
}

const LineIndex* Places::index_from(const char* where) {
  if (!window_.is_plain_utf8()) return nullptr;
  if (index_.origin != nullptr && where >= index_.origin) return &index_;
  const bool is_known = known_ && known_distance_ <= window_.distance(where);
  if (is_known) where -= window_.distance(where) - known_distance_;
  const Place start = is_known ? *known_ : count_to(where);
  const std::size_t count = length(where, window_.marked().end()) / block_size + 1;
  if (!failure_.allocated(blocks_.reserve(count + 1))) return nullptr;
  blocks_[0] = {0, 0, start.line, start.column};
  kernel_->index_lines(where, count, blocks_.data());
  index_ = {where, blocks_.data(), start.offset};
  return &index_;
}

bool Places::begin(std::size_t cell, const char* where) {
  where = window_.visible(where);
  if (!reserve()) return false;
  const LineIndex* const index = index_from(where);
  storage_.places[cell] = index != nullptr ? index->place_of(where) : count_to(where);
  return !failure_;
}

bool Places::end(std::size_t cell, const char* where) {
  const LineIndex* const index = index_from(where);
  storage_.places[cell].end =
      index != nullptr ? index->offset_of(where) : static_cast<std::uint32_t>(window_.end_offset(where));
  return !failure_;
}

bool Places::clear_from(std::size_t first) {
  if (!reserve()) return false;
  std::fill(storage_.places.begin() + first, storage_.places.begin() + storage_.cells.size(), Place{});
  return true;
}

} // namespace VS_XML_NS::detail

#include "parse/input/places.hpp"

namespace VS_XML_NS::detail {

void Places::reset(const Kernel& kernel, bool is_on) {
  kernel_ = &kernel;
  is_on_ = is_on;
  forget_text();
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

const LineIndex* Places::index_from(const char* where) {
  if (!window_.is_plain_utf8()) return nullptr;
  if (index_.origin != nullptr && where >= index_.origin) return &index_;
  const std::size_t count = length(where, window_.marked().end()) / block_size + 1;
  if (!failure_.allocated(blocks_.reserve(count + 1))) return nullptr;
  const Position start = window_.position(where);
  blocks_[0] = {0, 0, static_cast<std::uint32_t>(start.line), static_cast<std::uint32_t>(start.column)};
  kernel_->index_lines(where, count, blocks_.data());
  index_ = {where, blocks_.data(), static_cast<std::uint32_t>(start.offset)};
  return &index_;
}

bool Places::begin(std::size_t cell, const char* where) {
  where = window_.visible(where);
  if (!reserve()) return false;
  if (const LineIndex* const index = index_from(where)) {
    storage_.places[cell] = index->place_of(where);
  } else {
    const auto [line, column, offset] = window_.position(where);
    storage_.places[cell] = {static_cast<std::uint32_t>(line), static_cast<std::uint32_t>(column),
                             static_cast<std::uint32_t>(offset), 0};
  }
  return !failure_;
}

void Places::end(std::size_t cell, const char* where) {
  storage_.places[cell].end = index_.origin != nullptr && where >= index_.origin
                                  ? index_.offset_of(where)
                                  : static_cast<std::uint32_t>(window_.position(where).offset);
}

bool Places::clear_from(std::size_t first) {
  if (!reserve()) return false;
  std::fill(storage_.places.begin() + first, storage_.places.begin() + storage_.cells.size(), Place{});
  return true;
}

} // namespace VS_XML_NS::detail

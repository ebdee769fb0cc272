#include "stream/ancestors.hpp"

namespace VS_XML_NS::detail {

Ancestors::Strings Ancestors::strings_of(const Cell& cell) const {
  const Storage& storage = assembler_.storage;
  const Name& name = storage.names[cell.name];
  return {storage.string(name.qualified), storage.string(name.uri),
          cell.is_container() ? "" : storage.string(cell.value())};
}

std::uint32_t Ancestors::distance_to_parent() const {
  return static_cast<std::uint32_t>(levels_.empty() ? 1 : cells_.size() - levels_.back().first_cell);
}

bool Ancestors::push(std::span<const Cell> tag, std::span<const WidePlace> places) {
  Level level{cells_.size(), bytes()};
  for (const Cell& cell : tag) {
    const Strings strings = strings_of(cell);
    level.bytes += sizeof cell + strings.name.size() + strings.uri.size() + strings.value.size();
  }
  const std::uint32_t distance = distance_to_parent();
  if (!cells_.append(tag) || !places_.append(places) || !levels_.push(level))
    return assembler_.failure.out_of_memory();
  cells_[level.first_cell].parent = distance;
  return true;
}

void Ancestors::truncate(std::size_t depth) {
  if (depth >= levels_.size()) return;
  cells_.truncate(levels_[depth].first_cell);
  places_.truncate(std::min(places_.size(), cells_.size()));
  levels_.truncate(depth);
}

void Ancestors::close(Cell* copy, const Cell* end) const {
  for (const Level& level : levels_)
    copy[level.first_cell].extent = static_cast<std::uint32_t>(end - (copy + level.first_cell));
}

bool Ancestors::set_aside() {
  texts_.clear();
  aside_.clear();
  for (const Cell& cell : cells_) {
    const Strings strings = strings_of(cell);
    const auto name = texts_.copy(strings.name);
    const auto uri = texts_.copy(strings.uri);
    const auto value = texts_.copy(strings.value);
    if (!name || !uri || !value || !aside_.push({*name, *uri, *value})) return assembler_.failure.out_of_memory();
  }
  return true;
}

bool Ancestors::restore() {
  for (std::size_t index = 0; index < cells_.size(); ++index) {
    Cell& cell = cells_[index];
    cell.name = assembler_.scope.adopt_name(aside_[index].name, aside_[index].uri);
    if (cell.name == 0 || (!cell.is_container() && !assembler_.storage.store_value(aside_[index].value, cell)))
      return false;
  }
  return assembler_.scope.store_names();
}

} // namespace VS_XML_NS::detail

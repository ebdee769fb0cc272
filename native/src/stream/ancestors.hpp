#pragma once

#include "assemble/assembler.hpp"

namespace VS_XML_NS::detail {

/// The start tags of the elements that are open between the records of a stream, for the option `ancestors`. Their
/// cells stand as they will before a record, and their names and values are those of the current batch.
class Ancestors {
public:
  explicit Ancestors(Assembler& assembler) : assembler_(assembler) {}

  /// Adds an element with its attributes. `places` is empty, or has one for each cell.
  bool push(std::span<const Cell> tag, std::span<const WidePlace> places);
  void truncate(std::size_t depth);

  [[nodiscard]] std::span<const Cell> cells() const { return cells_; }
  [[nodiscard]] std::span<const WidePlace> places() const { return places_; }
  /// How many cells before the record its parent stands, if it has one among these.
  [[nodiscard]] std::uint32_t distance_to_parent() const;
  /// Roughly what they take in each batch.
  [[nodiscard]] std::uint64_t bytes() const { return levels_.empty() ? 0 : levels_.back().bytes; }
  /// In a copy of `cells`, makes each element reach to `end`.
  void close(Cell* copy, const Cell* end) const;

  /// Before a batch ends, copies the strings out of it; and afterwards, into the next.
  bool set_aside();
  bool restore();

private:
  struct Level {
    std::size_t first_cell;
    /// Up to and with this one.
    std::uint64_t bytes;
  };
  struct Strings {
    std::string_view name;
    std::string_view uri;
    std::string_view value;
  };

  [[nodiscard]] Strings strings_of(const Cell& cell) const;

  Assembler& assembler_;
  Buffer<Level> levels_;
  Buffer<Cell> cells_;
  Buffer<WidePlace> places_;
  Region texts_;
  Buffer<Strings> aside_;
};

} // namespace VS_XML_NS::detail

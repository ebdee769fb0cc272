#pragma once

#include <vs-xml/detail/arena.hpp>

#include "support/hash.hpp"

namespace VS_XML_NS::detail {

/// Writes where nodes stand, such as `/feed/entry[2]/@id`: with names as written, and a position wherever siblings
/// share one. It remembers the positions, so that the paths of many siblings, in order, take one pass over them.
class PathWriter {
public:
  explicit PathWriter(const Arena& arena) : arena_(arena) {}

  /// Valid until the next call; nothing when memory runs out.
  std::optional<std::string_view> path_of(Address node);

private:
  struct Known {
    Address node;
    /// 0 if no sibling is like it.
    std::uint32_t position;
  };

  [[nodiscard]] bool are_alike(Address node, Address other) const;
  [[nodiscard]] const Known* find(Address node) const;
  [[nodiscard]] std::uint32_t position_of(Address node) const;
  bool append_step(Address node);

  const Arena& arena_;
  HashIndex<Known> known_;
  Buffer<Address> steps_;
  Buffer<char> text_;
};

} // namespace VS_XML_NS::detail

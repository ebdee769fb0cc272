#pragma once

#include <vs-xml/detail/arena.hpp>

#include "support/buffer.hpp"

namespace VS_XML_NS::detail {

/// A namespace declaration that a node has from its ancestors.
struct Inherited {
  /// `xmlns` or `xmlns:prefix`.
  std::string_view name;
  /// As stored; empty where names without a prefix are in no namespace.
  std::string_view uri;
  bool is_needed = false;

  [[nodiscard]] std::string_view prefix() const {
    return name.substr(std::min(name.size(), std::string_view("xmlns:").size()));
  }
};

/// Finds the declarations that an element or attribute needs when it stands alone: for the prefixes of its names,
/// and of values that begin like a prefixed name, as those of `xsi:type` do. False when memory runs out.
bool find_inherited(const Arena& arena, Address node, Buffer<Inherited>& needed);

} // namespace VS_XML_NS::detail

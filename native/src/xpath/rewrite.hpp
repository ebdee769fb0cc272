#pragma once

#include "xpath/program.hpp"

namespace VS_XML_NS::detail {

inline bool has_positional(const Expression* predicates) {
  while (predicates != nullptr && !predicates->is_positional()) predicates = predicates->next;
  return predicates != nullptr;
}

/// Replaces steps by quicker ones that find the same nodes, and notes what the evaluator may assume.
void rewrite_path(Expression& path);

} // namespace VS_XML_NS::detail

#pragma once

#include <vs-xml/editor.hpp>

#include "support/failure.hpp"
#include "support/region.hpp"

namespace VS_XML_NS::detail {

/// The changes to one document. Each is checked against its target as it is added; whether they contradict each
/// other shows when they are applied.
class Changes {
public:
  explicit Changes(const Arena& document) : document_(document) {}

  /// Copies the strings of the change.
  bool add(Change change);

  [[nodiscard]] const Arena& document() const { return document_; }
  /// In the order in which they were added. Each has a target of one cell.
  [[nodiscard]] std::span<const Change> all() const { return all_; }

  Failure failure;

private:
  bool suits(const Change& change);

  Arena document_;
  Region texts_;
  Buffer<Change> all_;
};

/// A node for a message, such as "<a>" or "the attribute 'k'".
Message describe_node(const Arena& arena, Address node);

inline bool report_conflict(Failure& failure, std::string_view node, std::string_view how) {
  return failure.set(ErrorCode::EDIT_CONFLICT, nullptr, "The changes contradict each other: {} {}", {node, how});
}

} // namespace VS_XML_NS::detail

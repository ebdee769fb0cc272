#include "write/path.hpp"

#include "support/format.hpp"

namespace VS_XML_NS::detail {

// Adjacent text and CDATA count as one, as in XPath.
bool PathWriter::are_alike(Address node, Address other) const {
  if (arena_[node].is_text()) return arena_[other].is_text() && !arena_.continues_text(other);
  return arena_[node].kind() == arena_[other].kind() &&
         (arena_[node].name == arena_[other].name ||
          arena_.qualified(arena_.name(node)) == arena_.qualified(arena_.name(other)));
}

const PathWriter::Known* PathWriter::find(Address node) const {
  if (known_.size() == 0) return nullptr;
  return known_.find(hash_object(node), [&](const Known& one) { return one.node == node; });
}

std::uint32_t PathWriter::position_of(Address node) const {
  std::uint32_t position = 1;
  for (Address at = node, before = 0; (before = arena_.previous_sibling(at)) < at; at = before) {
    if (!are_alike(node, before)) continue;
    if (const Known* const known = find(before)) return known->position + position;
    ++position;
  }
  for (Address at = arena_.next_sibling(node); position == 1; at = arena_.next_sibling(at)) {
    if (at == no_node) return 0;
    if (are_alike(node, at)) break;
  }
  return position;
}

bool PathWriter::append_step(Address node) {
  const Cell& cell = arena_[node];
  const std::string_view name = arena_.qualified(arena_.name(node));
  const auto append = [&](std::initializer_list<std::string_view> parts) {
    return std::ranges::all_of(parts, [&](std::string_view part) { return text_.append(part); });
  };
  if (cell.is_attribute()) return append({"/@", name});
  while (arena_.continues_text(node)) --node;
  const Known* const known = find(node);
  const std::uint32_t position = known != nullptr ? known->position : position_of(node);
  if (known == nullptr && !known_.insert(hash_object(node), {node, position})) return false;
  const bool has_test = cell.kind() == Kind::PROCESSING_INSTRUCTION
                            ? append({"/processing-instruction('", name, "')"})
                            : append({"/", cell.is_text()                 ? "text()"
                                           : cell.kind() == Kind::COMMENT ? "comment()"
                                                                          : name});
  return has_test && (position == 0 || append({"[", Argument(position).view(), "]"}));
}

std::optional<std::string_view> PathWriter::path_of(Address node) {
  steps_.clear();
  text_.clear();
  for (Address at = node; at != 0 && at != no_node; at = arena_.parent(at)) {
    if (!steps_.push(at)) return std::nullopt;
  }
  for (; !steps_.empty(); steps_.pop()) {
    if (!append_step(steps_.back())) return std::nullopt;
  }
  return text_.empty() ? "/" : text_.view();
}

} // namespace VS_XML_NS::detail

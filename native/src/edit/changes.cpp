#include "edit/changes.hpp"

#include "edit/rewriter.hpp"

namespace VS_XML_NS::detail {

Message describe_node(const Arena& arena, Address node) {
  const Quoted name{arena.qualified(arena.name(node))};
  if (arena[node].kind() == Kind::DOCUMENT) return format("the document");
  if (arena[node].kind() == Kind::ELEMENT) return format("<{}>", {name});
  if (arena[node].is_attribute()) return format("the attribute '{}'", {name});
  return format("the {} '{}'", {arena[node].is_text()                 ? "text"
                                : arena[node].kind() == Kind::COMMENT ? "comment"
                                                                      : "instruction",
                                Quoted{arena.value(node)}});
}

bool Changes::suits(const Change& change) {
  const Cell& cell = document_[change.target];
  const bool is_element = cell.kind() == Kind::ELEMENT;
  const bool is_child = change.target != 0 && !cell.is_attribute();
  const auto needs = [&](bool is_met, std::string_view what) {
    return is_met || failure.set(ErrorCode::BUILDER_MISUSE, nullptr, "{}, and so cannot be {}",
                                 {what, describe_node(document_, change.target).view()});
  };
  if (change.node.first != no_node && change.node.arena[change.node.first].is_attribute())
    return failure.set(ErrorCode::BUILDER_MISUSE, nullptr,
                       "An attribute cannot be inserted; set it on an element");
  switch (change.action) {
  case Action::BEFORE:
  case Action::AFTER:
  case Action::REPLACE: return needs(is_child, "The target must be a child of another node");
  case Action::FIRST:
  case Action::LAST: return needs(cell.is_container(), "The target must be able to have children");
  case Action::REMOVE:
  case Action::SET_TEXT: return needs(change.target != 0, "The target must be within the document");
  case Action::RENAME:
    return needs(is_element || cell.kind() == Kind::ATTRIBUTE, "The target must be an element or an attribute");
  default: return needs(is_element, "The target must be an element");
  }
}

bool Changes::add(Change change) {
  if (failure) return false;
  if (change.target >= document_.end(0) || change.target_count > document_.end(0) - change.target)
    return failure.set(ErrorCode::BUILDER_MISUSE, nullptr,
                       "The target of a change is not a node of the document that is edited");
  const auto name = texts_.copy(change.name, 1);
  const auto text = texts_.copy(change.text, 1);
  if (!failure.allocated(name && text) || !suits(change)) return false;
  change.name = *name;
  change.text = *text;
  // XPath's one text node may have several cells. The change goes to the first or the last, and takes the rest
  // away.
  const std::uint32_t count = std::exchange(change.target_count, 1);
  if (change.action == Action::AFTER) change.target += count - 1;
  if (count > 1 && change.action == Action::SET_TEXT) change.action = Action::REPLACE;
  for (std::uint32_t index = 1; index < count && change.action >= Action::REPLACE; ++index) {
    if (!all_.push({Action::REMOVE, change.target + index, 1})) return failure.out_of_memory();
  }
  return failure.allocated(all_.push(change));
}

void EditorHandle::Release::operator()(Changes* changes) const { Destroy()(changes); }

EditorHandle::EditorHandle(const Origin& document)
    : document_(document), changes_(make<Changes>(document.arena()).release()) {}

void EditorHandle::add(const Origin& target, const Change& change) {
  Change own = change;
  if (target.cells != document_.cells) own.target = no_node;
  if (changes_ != nullptr) changes_->add(own);
}

void EditorHandle::refuse_absent_node(std::string_view role) {
  if (changes_ != nullptr) changes_->failure.set(ErrorCode::BUILDER_MISUSE, nullptr, "The {} is absent", {role});
}

Result<OwnedImage> EditorHandle::close() const {
  if (changes_ == nullptr) return out_of_memory();
  HeapDestination destination;
  return destination.own(rewrite(*changes_, destination));
}

} // namespace VS_XML_NS::detail

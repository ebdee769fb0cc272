#include "xpath/rewrite.hpp"

namespace VS_XML_NS::detail {
namespace {

bool passes_all(const Step& step, Axis axis) {
  return step.axis == axis && step.kinds == all_kinds && step.predicates == nullptr;
}

/// Whether the step can go, because the next one does its work.
bool merges_into_next(Step& step) {
  if (step.next == nullptr) return false;
  // `./x` is `x`.
  if (passes_all(step, Axis::SELF)) return true;
  Step& next = *step.next;
  if (!passes_all(step, Axis::DESCENDANT_OR_SELF) || (next.axis != Axis::CHILD && next.axis != Axis::ATTRIBUTE))
    return false;
  // Only containers have children or attributes.
  step.kinds = container_kinds;
  // A position counts among one parent's children, which a single pass does not keep apart.
  if (has_positional(next.predicates)) return false;
  next.axis = next.axis == Axis::CHILD ? Axis::DESCENDANT : Axis::ATTRIBUTE_BELOW;
  return true;
}

bool goes_down(const Step& step) {
  for (const Expression* predicate = step.predicates; predicate != nullptr; predicate = predicate->next) {
    if (predicate->uses_size) return false;
  }
  return (step.axis >= Axis::ATTRIBUTE && step.axis <= Axis::DESCENDANT_OR_SELF) || step.axis >= Axis::SELF;
}

} // namespace

void rewrite_path(Expression& path) {
  path.goes_down = path.operands == nullptr;
  for (Step** link = &path.steps; *link != nullptr; link = &(*link)->next) {
    while (merges_into_next(**link)) *link = (*link)->next;
    path.goes_down = path.goes_down && goes_down(**link);
  }
  const Step* const first = path.steps;
  path.is_one_step = path.operands == nullptr && !path.is_absolute && first->next == nullptr &&
                     !has_positional(first->predicates);
  path.is_simple = path.is_one_step && first->predicates == nullptr &&
                   (first->axis == Axis::CHILD || first->axis == Axis::ATTRIBUTE || first->axis == Axis::SELF);
}

} // namespace VS_XML_NS::detail

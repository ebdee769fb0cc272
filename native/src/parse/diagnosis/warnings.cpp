#include "parse/diagnosis/warnings.hpp"

namespace VS_XML_NS::detail {

void Warnings::reset(bool lenient) {
  lenient_ = lenient;
  items_.clear();
}

bool Warnings::wants(const char* where) const {
  return items_.size() <= most || window_.distance(where) < items_.back().distance;
}

bool Warnings::add(ErrorCode code, const char* where, std::string_view message) {
  if (!wants(where)) return true;
  if (items_.size() > most) items_.pop();
  Item item{window_.distance(where), code, window_.position(where), 0, {}};
  item.size = shortened(message, sizeof item.message).copy(item.message, sizeof item.message);
  if (!items_.push(item)) return failure_.out_of_memory();
  Item* const place = std::ranges::upper_bound(items_.begin(), &items_.back(), item.distance, {}, &Item::distance);
  std::rotate(place, &items_.back(), items_.end());
  return true;
}

bool Warnings::repair(ErrorCode code, const char* where, std::string_view fault, std::string_view remedy) {
  if (!lenient_) return failure_.set(code, where, "{}. The lenient option {}", {fault, remedy});
  // The advice for strict mode, from the second sentence on, does not apply.
  return !wants(where) ||
         add(code, where, format("{}; the parser {}", {fault.substr(0, fault.find(". ")), remedy}).view());
}

bool Warnings::store(Assembler& assembler, const char* end) {
  std::size_t count = 0;
  for (; count < items_.size() && items_[count].distance <= window_.distance(end); ++count) {
    const Item& item = items_[count];
    const bool listed = count < most;
    const Message text = format("{} {} {} {} {}", {to_string(listed ? item.code : ErrorCode::TOO_MANY_WARNINGS),
                                                   item.position.line, item.position.column, item.position.offset,
                                                   listed ? std::string_view(item.message, item.size)
                                                          : "There are more warnings from here on"});
    if (!assembler.add_property(Property::WARNING, text.view())) return false;
  }
  items_.drop_front(count);
  return true;
}

} // namespace VS_XML_NS::detail

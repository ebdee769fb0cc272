#pragma once

#include "schema/components.hpp"
#include "schema/validate/report.hpp"

namespace VS_XML_NS::detail::xsd {

/// Checks key, keyref and unique. While an element with such constraints is open, validation notes the typed
/// values that a field could read. When it closes, its paths are followed over the tree.
class Keys {
public:
  struct Value {
    /// The element, or one of its attributes. A default attribute has the element's address.
    Address node;
    bool is_attribute;
    bool is_nillable;
    Subject::Resolved name;
    /// As `ValueChecker::key` gives it; null if the element is nil or the value is not valid.
    std::string_view key;
    std::string_view text;
    const Value* next;
  };

  Keys(Subject& subject, Report& report, Failure& failure, Address top)
      : subject_(subject), report_(report), failure_(failure), top_(top) {}

  [[nodiscard]] bool is_active() const { return open_count_ != 0; }
  void open();
  void close(Address element, const List<const IdentityConstraint*>& constraints);

  /// Only the elements that were validated can be selected.
  void note_element(Address element, const QName* name) {
    if (name != nullptr && name->starts_deep_path) failure_.allocated(deep_starts_.push({element, name}));
    if (element - top_ < values_.size()) values_[element - top_] = &no_value;
  }
  void note_value(Address element, Value value);

private:
  /// The values of one selected element under one constraint.
  struct Row {
    const IdentityConstraint* constraint;
    std::string_view key;
    Address scope;
    Address node;
    /// The last one before it with the same constraint and key.
    const Row* earlier;
  };
  struct NamedElement {
    Address element;
    const QName* name;
  };
  static constexpr Value no_value{};

  [[nodiscard]] const Value* values_of(Address element) const {
    return element - top_ < values_.size() ? values_[element - top_] : nullptr;
  }
  bool spend(std::uint64_t steps);
  bool matches(const NameTest& test, Address element);
  void follow(Address from, std::span<const NameTest> steps, Buffer<Address>& found);
  void find_elements(Address from, const KeyPath& path, Buffer<Address>& found);
  void check(Address scope, const IdentityConstraint& constraint);
  const Value* read_field(Address element, const IdentityConstraint& constraint, const KeyExpression& field);
  bool read_fields(Address element, const IdentityConstraint& constraint);
  const Row** find_row(const IdentityConstraint& constraint, std::uint32_t hash);
  void add_row(Address scope, Address element, const IdentityConstraint& constraint);
  void look_up(Address scope, Address element, const IdentityConstraint& keyref);
  [[nodiscard]] Message describe_fields() const;

  Subject& subject_;
  Report& report_;
  Failure& failure_;
  Address top_;
  std::uint32_t open_count_ = 0;
  /// For each cell from `top_` on.
  Buffer<const Value*> values_;
  /// The elements that a path with `.//` and a name can start at, so that it need not pass over all cells.
  Buffer<NamedElement> deep_starts_;
  Region region_;
  HashIndex<const Row*> rows_;
  std::uint64_t steps_ = 0;

  Buffer<Address> selected_;
  Buffer<Address> reached_;
  /// Those of the element at hand, and their keys joined.
  Buffer<const Value*> fields_;
  Buffer<char> key_;
};

} // namespace VS_XML_NS::detail::xsd

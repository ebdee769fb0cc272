#pragma once

#include <vs-xml/detail/name_pattern.hpp>
#include <vs-xml/detail/node_range.hpp>

namespace VS_XML_NS::detail {

/// The elements between two addresses: all of them, or those with a name.
template <class Node, Stride Step>
class ElementRange : public std::ranges::view_interface<ElementRange<Node, Step>> {
public:
  class iterator {
  public:
    using value_type = Node;
    using difference_type = std::ptrdiff_t;
    using iterator_concept = std::forward_iterator_tag;
    using iterator_category = std::input_iterator_tag;

    Node operator*() const { return {origin_, at_}; }
    iterator& operator++() {
      const Arena arena = origin_.arena();
      at_ = next_in_range<Step>(arena, at_, end_);
      settle(arena);
      return *this;
    }
    iterator operator++(int) {
      const iterator before = *this;
      ++*this;
      return before;
    }
    bool operator==(const iterator& other) const { return at_ == other.at_; }

  private:
    friend ElementRange;

    /// Moves on to the first match from here.
    void settle(const Arena& arena) {
      for (; at_ < end_; at_ = next_in_range<Step>(arena, at_, end_)) {
        if (arena[at_].kind() != Kind::ELEMENT) continue;
        if (!pattern_ || arena[at_].name == matched_name_) return;
        const Name& name = arena.name(at_);
        if (!pattern_->matches(arena.qualified(name), arena.local(name), arena.uri(name))) continue;
        matched_name_ = arena[at_].name;
        return;
      }
    }

    Origin origin_;
    Address at_ = 0;
    Address end_ = 0;
    std::optional<NamePattern> pattern_;
    /// The index of the name that matched last, which needs no comparison of strings.
    std::uint32_t matched_name_ = no_node;
  };

  ElementRange() = default;
  ElementRange(Origin origin, Address begin, Address end, std::optional<NamePattern> pattern = {}) {
    const Arena arena = origin.arena();
    first_.origin_ = origin;
    first_.at_ = std::min(begin, end);
    first_.end_ = end;
    first_.pattern_ = pattern;
    first_.settle(arena);
    if (!pattern || first_.at_ == end) return;
    // The caller's string may be gone before a loop over the range starts, so the first match lends its own.
    const Name& name = arena.name(first_.at_);
    first_.pattern_->name = pattern->uri ? arena.local(name) : arena.qualified(name);
    if (pattern->uri) first_.pattern_->uri = *pattern->uri == "*" ? std::string_view("*") : arena.uri(name);
  }

  [[nodiscard]] iterator begin() const { return first_; }
  [[nodiscard]] iterator end() const {
    iterator last;
    last.at_ = first_.end_;
    return last;
  }

private:
  iterator first_;
};

} // namespace VS_XML_NS::detail

template <class Node, VS_XML_NS::detail::Stride Step>
inline constexpr bool std::ranges::enable_borrowed_range<VS_XML_NS::detail::ElementRange<Node, Step>> = true;

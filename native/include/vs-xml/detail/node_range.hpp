#pragma once

#include <iterator>
#include <ranges>

#include <vs-xml/detail/arena.hpp>

namespace VS_XML_NS::detail {

/// What a handle needs to find its document. It points into the image alone, so it outlives any view.
struct Origin {
  const Header* header = nullptr;
  const void* external = nullptr;
  const Cell* cells = nullptr;
  std::uint32_t cell_count = 0;

  [[nodiscard]] Arena arena() const {
    return {*header, reinterpret_cast<const std::byte*>(header), external, cells, cell_count};
  }

  [[nodiscard]] WidePlace place(Address node) const {
    return header->content == Content::ARCHIVE ? place_as<WidePlace>(node) : place_as<Place>(node);
  }

private:
  template <class Stored> [[nodiscard]] WidePlace place_as(Address node) const {
    const auto* const image = reinterpret_cast<const std::byte*>(header);
    const auto index =
        static_cast<std::size_t>(cells + node - reinterpret_cast<const Cell*>(image + header->cells.offset));
    const std::uint64_t room = header->size - std::min(header->places, header->size);
    if (header->places == 0 || index >= room / sizeof(Stored)) return {};
    Stored found{};
    std::memcpy(&found, image + header->places + index * sizeof found, sizeof found);
    return {found.line, found.column, found.offset, found.end};
  }
};

enum class Stride : std::uint8_t { OVER_SUBTREE, INTO_SUBTREE };

/// The node after this one in a range that ends at `end`.
template <Stride Step> Address next_in_range(const Arena& arena, Address node, Address end) {
  return std::min(end, Step == Stride::OVER_SUBTREE ? arena.end(node) : arena.content(node));
}

/// The nodes between two addresses.
template <class Node, Stride Step> class NodeRange : public std::ranges::view_interface<NodeRange<Node, Step>> {
public:
  class iterator {
  public:
    using value_type = Node;
    using difference_type = std::ptrdiff_t;
    using iterator_concept = std::forward_iterator_tag;
    using iterator_category = std::input_iterator_tag;

    iterator() = default;
    iterator(Origin origin, Address at, Address end) : origin_(origin), at_(at), end_(end) {}

    Node operator*() const { return {origin_, at_}; }
    iterator& operator++() {
      at_ = next_in_range<Step>(origin_.arena(), at_, end_);
      return *this;
    }
    iterator operator++(int) {
      const iterator before = *this;
      ++*this;
      return before;
    }
    bool operator==(const iterator& other) const { return at_ == other.at_; }

  private:
    Origin origin_;
    Address at_ = 0;
    Address end_ = 0;
  };

  NodeRange() = default;
  NodeRange(Origin origin, Address begin, Address end)
      : origin_(origin), begin_(std::min(begin, end)), end_(end) {}

  [[nodiscard]] iterator begin() const { return {origin_, begin_, end_}; }
  [[nodiscard]] iterator end() const { return {origin_, end_, end_}; }

private:
  Origin origin_;
  Address begin_ = 0;
  Address end_ = 0;
};

} // namespace VS_XML_NS::detail

template <class Node, VS_XML_NS::detail::Stride Step>
inline constexpr bool std::ranges::enable_borrowed_range<VS_XML_NS::detail::NodeRange<Node, Step>> = true;

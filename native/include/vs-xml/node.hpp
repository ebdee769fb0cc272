#pragma once

#include <vs-xml/detail/language.hpp>
#if VS_XML_HAS_CXX20

#include <compare>
#include <type_traits>

#include <vs-xml/detail/element_range.hpp>
#include <vs-xml/detail/scalars.hpp>
#include <vs-xml/result.hpp>
#include <vs-xml/text.hpp>

namespace VS_XML_NS {

struct XPathOptions;
class XPathValue;

/// Where a node stands in the input, counted as in a `Position`. `end` is the offset after its last byte.
using NodePosition = detail::WidePlace;

/// A cheap handle, valid for as long as the document's memory. A handle that converts to `false`
/// stands for an absent node; moving on from it gives absent nodes and empty ranges.
template <bool Raw> class BasicNode {
public:
  using Value = std::conditional_t<Raw, std::string_view, Text>;
  using Siblings = detail::NodeRange<BasicNode, detail::Stride::OVER_SUBTREE>;
  using Descendants = detail::NodeRange<BasicNode, detail::Stride::INTO_SUBTREE>;
  using ChildElements = detail::ElementRange<BasicNode, detail::Stride::OVER_SUBTREE>;
  using DescendantElements = detail::ElementRange<BasicNode, detail::Stride::INTO_SUBTREE>;

  BasicNode() = default;
  BasicNode(detail::Origin origin, detail::Address address, std::uint32_t joined = 0)
      : origin_(origin), address_(address), joined_(joined) {}

  explicit operator bool() const { return address_ != detail::no_node; }
  bool operator==(const BasicNode& other) const {
    return address_ == other.address_ && joined_ == other.joined_ &&
           (!*this || origin_.cells == other.origin_.cells);
  }
  /// Document order. The nodes of one document stay together, and absent nodes come last.
  std::strong_ordering operator<=>(const BasicNode& other) const {
    if (*this && other && origin_.cells != other.origin_.cells)
      return std::compare_three_way()(origin_.cells, other.origin_.cells);
    return address_ != other.address_ ? address_ <=> other.address_ : joined_ <=> other.joined_;
  }

  /// The same in every copy of the image. Document order is address order.
  [[nodiscard]] std::uint32_t address() const { return address_; }
  /// `Kind::DOCUMENT` for an absent node.
  [[nodiscard]] Kind kind() const {
    if (joined_ != 0) return Kind::TEXT;
    return *this ? origin_.cells[address_].kind() : Kind::DOCUMENT;
  }

  /// The name as written, or an instruction's target. Names are empty where a node has none.
  [[nodiscard]] std::string_view name() const { return name_part(&detail::Arena::qualified); }
  [[nodiscard]] std::string_view local_name() const { return name_part(&detail::Arena::local); }
  [[nodiscard]] std::string_view prefix() const { return name_part(&detail::Arena::prefix); }
  [[nodiscard]] std::string_view namespace_uri() const { return name_part(&detail::Arena::uri); }

  /// The node's own string: empty for an element or a document.
  [[nodiscard]] Value value() const {
    if (kind() <= Kind::ELEMENT) return {};
    const detail::Arena arena = origin_.arena();
    if constexpr (Raw) {
      return arena.value(address_);
    } else {
      if (joined_ != 0) return Text(origin_, address_, address_ + cell_count());
      return Text(arena.value(address_), arena.is_escaped(address_));
    }
  }

  /// The XPath string value: for an element or a document, all the text below it.
  [[nodiscard]] std::string text() const {
    std::string joined;
    const auto append = [&](BasicNode node) {
      Text(node.value()).for_each_piece([&](std::string_view piece) { joined += piece; });
    };
    append(*this);
    for (const BasicNode node : descendants()) {
      if (origin_.cells[node.address_].is_text()) append(node);
    }
    return joined;
  }

  /// `text()` as an integer, a `float`, a `double` or a `bool`, with any white space around it left out.
  /// An absent node is the error `EXTRACT_MISSING`, and text that `T` cannot hold is `EXTRACT_INVALID`.
  template <detail::Scalar T> [[nodiscard]] Result<T> as() const {
    if (!*this) return absence();
    const std::string whole = text();
    if (const std::optional<T> value = detail::read_scalar<T>(detail::trimmed(whole))) return *value;
    return not_a(detail::describe_scalar<T>(), whole);
  }

  /// `text()` as it is, but an absent node is an error, so that `value_or` can give a default.
  template <std::same_as<std::string> T> [[nodiscard]] Result<T> as() const {
    return *this ? Result<T>(text()) : absence();
  }

  /// Nothing without the option `positions`, and for the document node and a default from the DTD.
  [[nodiscard]] std::optional<NodePosition> position() const {
    NodePosition place = *this ? origin_.place(address_) : NodePosition{};
    if (place.line == 0) return std::nullopt;
    place.end = origin_.place(address_ + joined_).end;
    return place;
  }

  [[nodiscard]] BasicNode parent() const { return follow(&detail::Arena::parent); }
  [[nodiscard]] BasicNode first_child() const { return follow(&detail::Arena::first_child); }
  [[nodiscard]] BasicNode last_child() const { return follow(&detail::Arena::last_child); }
  [[nodiscard]] BasicNode next_sibling() const {
    return BasicNode(origin_, address_ + joined_).follow(&detail::Arena::next_sibling);
  }
  [[nodiscard]] BasicNode previous_sibling() const { return follow(&detail::Arena::previous_sibling); }

  /// Child nodes of every kind.
  [[nodiscard]] Siblings children() const { return below<Siblings>(); }
  /// The children that are elements.
  [[nodiscard]] ChildElements elements() const { return below<ChildElements>(); }
  /// The nodes below this one in document order, without attributes.
  [[nodiscard]] Descendants descendants() const { return below<Descendants>(); }
  /// As written; namespace declarations are among them, as `Kind::NAMESPACE`.
  [[nodiscard]] Siblings attributes() const {
    if (kind() != Kind::ELEMENT) return {};
    return {origin_, address_ + 1, origin_.arena().content(address_)};
  }

  /// These find elements, or the attribute, by name: as written, `{uri}local` or `{*}local`.
  [[nodiscard]] ChildElements children(std::string_view wanted) const {
    return below<ChildElements>(detail::NamePattern(wanted));
  }
  [[nodiscard]] DescendantElements descendants(std::string_view wanted) const {
    return below<DescendantElements>(detail::NamePattern(wanted));
  }
  [[nodiscard]] BasicNode child(std::string_view wanted) const {
    const ChildElements found = children(wanted);
    return found.empty() ? BasicNode() : found.front();
  }
  [[nodiscard]] BasicNode next_sibling(std::string_view wanted) const {
    BasicNode node = next_sibling();
    while (node && !node.is_element(wanted)) node = node.next_sibling();
    return node;
  }
  [[nodiscard]] BasicNode previous_sibling(std::string_view wanted) const {
    BasicNode node = previous_sibling();
    while (node && !node.is_element(wanted)) node = node.previous_sibling();
    return node;
  }
  [[nodiscard]] BasicNode attr(std::string_view wanted) const {
    for (const BasicNode node : attributes()) {
      if (node.has_name(wanted) && (node.kind() == Kind::ATTRIBUTE || !wanted.starts_with("{*}"))) return node;
    }
    return {};
  }

  [[nodiscard]] bool has_name(std::string_view wanted) const {
    return detail::NamePattern(wanted).matches(name(), local_name(), namespace_uri());
  }

  /// These compile an XPath expression and run it from this node; keep an `XPath` for one that runs often.
  /// They are defined in <vs-xml/xpath.hpp>.
  [[nodiscard]] Result<XPathValue> select(std::string_view expression) const;
  [[nodiscard]] Result<XPathValue> select(std::string_view expression, const XPathOptions& options) const;
  [[nodiscard]] Result<BasicNode<false>> select_one(std::string_view expression) const;
  [[nodiscard]] Result<BasicNode<false>> select_one(std::string_view expression,
                                                    const XPathOptions& options) const;

  /// For the library's own use.
  [[nodiscard]] const detail::Origin& origin() const { return origin_; }
  /// For the library's own use: how many sibling cells, from `address()` on, make up this node.
  [[nodiscard]] std::uint32_t cell_count() const { return 1 + joined_; }

private:
  [[nodiscard]] bool is_element(std::string_view wanted) const {
    return kind() == Kind::ELEMENT && has_name(wanted);
  }

  static Error absence() { return {ErrorCode::EXTRACT_MISSING, "The node is absent, and so has no value"}; }

  [[nodiscard]] Error not_a(std::string_view expected, std::string_view found) const {
    const std::string_view start = detail::shortened(found, 60);
    detail::Message message;
    message.append("The text '").append(start).append(start.size() < found.size() ? "...'" : "'");
    if (kind() == Kind::ELEMENT) message.append(" of <").append(detail::shortened(name(), 200)).append(">");
    if (kind() == Kind::ATTRIBUTE) message.append(" of @").append(detail::shortened(name(), 200));
    const NodePosition place = position().value_or(NodePosition{});
    return {ErrorCode::EXTRACT_INVALID,
            message.append(" is not ").append(expected).view(),
            {place.line, place.column, place.offset}};
  }

  BasicNode follow(detail::Address (detail::Arena::*link)(detail::Address) const) const {
    return *this ? BasicNode(origin_, (origin_.arena().*link)(address_)) : BasicNode();
  }

  std::string_view name_part(std::string_view (detail::Arena::*part)(const detail::Name&) const) const {
    if (!*this) return {};
    const detail::Arena arena = origin_.arena();
    return (arena.*part)(arena.name(address_));
  }

  template <class Range> [[nodiscard]] Range below(auto... pattern) const {
    if (!*this) return {};
    const detail::Arena arena = origin_.arena();
    return {origin_, arena.content(address_), arena.end(address_), pattern...};
  }

  detail::Origin origin_;
  detail::Address address_ = detail::no_node;
  /// XPath makes one text node of adjacent text and CDATA. This counts its cells after the first.
  std::uint32_t joined_ = 0;
};

using Node = BasicNode<false>;
using NodeRaw = BasicNode<true>;

} // namespace VS_XML_NS

template <bool Raw> struct std::hash<VS_XML_NS::BasicNode<Raw>> {
  std::size_t operator()(const VS_XML_NS::BasicNode<Raw>& node) const noexcept {
    // A cell's place in memory tells both the document and the address.
    return node ? reinterpret_cast<std::uintptr_t>(node.origin().cells + node.address()) : 0;
  }
};

#endif

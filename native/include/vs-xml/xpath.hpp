#pragma once

#include <vs-xml/detail/language.hpp>
#if VS_XML_HAS_CXX20

#include <atomic>
#include <memory>

#include <vs-xml/map.hpp>
#include <vs-xml/stored.hpp>

namespace VS_XML_NS {

enum class XPathType : std::uint8_t { NODES, BOOLEAN, NUMBER, STRING };

/// The way to pass text from users: it can never change the expression.
struct XPathVariable : std::variant<std::string, double, bool, std::vector<Node>> {
  using variant::variant;
  XPathVariable() = default;
  XPathVariable(variant value) : variant(std::move(value)) {}
  template <std::same_as<std::string_view> View> XPathVariable(View text) : variant(std::string(text)) {}
  template <std::same_as<Text> Value> XPathVariable(const Value& text) : variant(text.str()) {}
  /// XPath's numbers are doubles. An integer beyond 2^53 becomes a string, so that `=` still compares every digit.
  template <detail::Integer Number> XPathVariable(Number number) : variant(static_cast<double>(number)) {
    constexpr std::int64_t exact = std::int64_t{1} << 53;
    if (std::cmp_greater(number, exact) || std::cmp_less(number, -exact)) emplace<0>(std::to_string(number));
  }
};

struct XPathOptions {
  /// Prefixes, before those declared at the root element. The prefix "" is the default for element names.
  const Map<std::string>* namespaces = nullptr;
  const Map<XPathVariable>* variables = nullptr;
};

namespace detail {

class Program;

/// An address in the high half. A namespace node has its element's, and its declaration's plus one in the low
/// half, where address 0 stands for the prefix `xml`. So these numbers are in document order too.
using NodeId = std::uint64_t;

constexpr NodeId id_of(Address address) { return NodeId{address} << 32; }
constexpr NodeId namespace_id(Address element, Address declaration) { return id_of(element) | (declaration + 1); }
constexpr Address address_of(NodeId node) { return static_cast<Address>(node >> 32); }
constexpr bool is_namespace(NodeId node) { return static_cast<Address>(node) != 0; }
constexpr Address declaration_of(NodeId node) { return static_cast<Address>(node) - 1; }

enum class XPathGoal : std::uint8_t { VALUE, NODES, FIRST_NODE, VALUE_OR_FIRST_NODE };

/// A string that is made when it is first needed. Several threads may ask for it at once.
class LazyString {
public:
  LazyString() = default;
  LazyString(LazyString&& other) noexcept : text_(other.text_.exchange(nullptr)) {}
  LazyString& operator=(LazyString&& other) noexcept {
    other.text_ = text_.exchange(other.text_);
    return *this;
  }
  ~LazyString() { delete text_.load(); }

  template <class Make> std::string_view get(Make make) const {
    const std::string* known = text_;
    if (known != nullptr) return *known;
    auto made = std::make_unique<const std::string>(make());
    return text_.compare_exchange_strong(known, made.get()) ? *made.release() : *known;
  }

private:
  mutable std::atomic<const std::string*> text_ = nullptr;
};

} // namespace detail

/// What an expression gave.
class XPathValue {
public:
  [[nodiscard]] XPathType type() const { return type_; }

  /// These convert a value of another type, as the XPath functions of the same names do. For nodes, the document
  /// must still exist. The string lasts for as long as this value.
  [[nodiscard]] VS_XML_API bool boolean() const;
  [[nodiscard]] VS_XML_API double number() const;
  [[nodiscard]] VS_XML_API std::string_view string() const;

  /// The nodes in document order, as a range; empty for another type. Adjacent text and CDATA are one text node.
  /// A namespace node shows as its declaration; that of the prefix `xml`, which has none, is absent.
  [[nodiscard]] std::size_t size() const { return type_ == XPathType::NODES ? bytes_.size() / sizeof(Node) : 0; }
  [[nodiscard]] bool empty() const { return size() == 0; }
  /// An absent node for an index from `size()` on.
  [[nodiscard]] Node operator[](std::size_t index) const { return index < size() ? begin()[index] : Node(); }
  [[nodiscard]] const Node* begin() const { return reinterpret_cast<const Node*>(bytes_.data()); }
  [[nodiscard]] const Node* end() const { return begin() + size(); }

private:
  friend class XPath;

  XPathType type_ = XPathType::NODES;
  double number_ = 0;
  Bytes bytes_;
  detail::LazyString converted_;
};

/// A compiled XPath 1.0 expression, for any document and any number of threads.
class XPath {
public:
  VS_XML_API static Result<XPath> compile(std::string_view source);

  [[nodiscard]] Result<XPathValue> evaluate(const Node& context, const XPathOptions& options = {}) const {
    return run(context, options, detail::XPathGoal::VALUE);
  }
  /// Like `evaluate`, but anything other than nodes is the error `XPATH_TYPE`.
  [[nodiscard]] Result<XPathValue> select(const Node& context, const XPathOptions& options = {}) const {
    return run(context, options, detail::XPathGoal::NODES);
  }
  /// The first node, or an absent one.
  [[nodiscard]] Result<Node> select_one(const Node& context, const XPathOptions& options = {}) const {
    const Result<XPathValue> found = run(context, options, detail::XPathGoal::FIRST_NODE);
    if (!found) return found.error();
    return (*found)[0];
  }

  /// A document stands for its document node.
  [[nodiscard]] Result<XPathValue> evaluate(const Tree& context, const XPathOptions& options = {}) const {
    return evaluate(context.node(), options);
  }
  [[nodiscard]] Result<XPathValue> select(const Tree& context, const XPathOptions& options = {}) const {
    return select(context.node(), options);
  }
  [[nodiscard]] Result<Node> select_one(const Tree& context, const XPathOptions& options = {}) const {
    return select_one(context.node(), options);
  }
  /// The result would outlive the document: keep that in a variable.
  template <class View> void evaluate(Stored<View>&&, const XPathOptions& = {}) const = delete;
  template <class View> void select(Stored<View>&&, const XPathOptions& = {}) const = delete;
  template <class View> void select_one(Stored<View>&&, const XPathOptions& = {}) const = delete;

private:
  struct Release {
    VS_XML_API void operator()(detail::Program* program) const;
  };

  explicit XPath(detail::Program* program) : program_(program) {}
  [[nodiscard]] VS_XML_API Result<XPathValue> run(const Node& context, const XPathOptions& options,
                                                  detail::XPathGoal goal) const;

  std::unique_ptr<detail::Program, Release> program_;
};

template <bool Raw>
Result<XPathValue> BasicNode<Raw>::select(std::string_view expression, const XPathOptions& options) const {
  const Result<XPath> query = XPath::compile(expression);
  if (!query) return query.error();
  return query->select(Node(origin_, address_), options);
}

template <bool Raw>
Result<Node> BasicNode<Raw>::select_one(std::string_view expression, const XPathOptions& options) const {
  const Result<XPath> query = XPath::compile(expression);
  if (!query) return query.error();
  return query->select_one(Node(origin_, address_), options);
}

template <bool Raw> Result<XPathValue> BasicNode<Raw>::select(std::string_view expression) const {
  return select(expression, {});
}

template <bool Raw> Result<Node> BasicNode<Raw>::select_one(std::string_view expression) const {
  return select_one(expression, {});
}

} // namespace VS_XML_NS

#endif

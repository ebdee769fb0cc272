#pragma once

#include <memory>

#include <vs-xml/map.hpp>
#include <vs-xml/stored.hpp>

namespace VS_XML_NS {

enum class XPathType : std::uint8_t { NODES, BOOLEAN, NUMBER, STRING };

/// The way to pass text from users: it can never change the expression.
using XPathVariable = std::variant<std::string, double, bool, std::vector<Node>>;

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

} // namespace detail

/// What an expression gave. Each accessor is for its own `type()`, and gives nothing or zero for another.
class XPathValue {
public:
  [[nodiscard]] XPathType type() const { return type_; }
  [[nodiscard]] bool boolean() const { return type_ == XPathType::BOOLEAN && number_ != 0; }
  [[nodiscard]] double number() const { return type_ == XPathType::NUMBER ? number_ : 0; }
  [[nodiscard]] std::string_view string() const { return type_ == XPathType::STRING ? bytes_.chars() : ""; }

  /// The nodes in document order, as a range. Adjacent text and CDATA show as their first node, and a namespace
  /// node as its declaration; that of the prefix `xml`, which has none, is absent.
  [[nodiscard]] std::size_t size() const { return type_ == XPathType::NODES ? bytes_.size() / sizeof(Node) : 0; }
  [[nodiscard]] const Node* begin() const { return reinterpret_cast<const Node*>(bytes_.data()); }
  [[nodiscard]] const Node* end() const { return begin() + size(); }

private:
  friend class XPath;

  XPathType type_ = XPathType::NODES;
  double number_ = 0;
  Bytes bytes_;
};

/// A compiled XPath 1.0 expression, for any document and any number of threads.
class XPath {
public:
  static Result<XPath> compile(std::string_view source);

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
    return found->size() == 0 ? Node() : *found->begin();
  }

private:
  struct Release {
    void operator()(detail::Program* program) const;
  };

  explicit XPath(detail::Program* program) : program_(program) {}
  [[nodiscard]] Result<XPathValue> run(const Node& context, const XPathOptions& options,
                                       detail::XPathGoal goal) const;

  std::unique_ptr<detail::Program, Release> program_;
};

} // namespace VS_XML_NS

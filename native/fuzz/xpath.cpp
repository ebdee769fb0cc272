// The input is a line of choices, a line with an expression, and a document.
#include "support.hpp"

namespace fuzz {
namespace {

// Each level of predicates multiplies the work by the number of nodes, in any implementation that keeps no tables.
constexpr std::size_t most_bytes = 200;
constexpr std::size_t most_nested_predicates = 3;
constexpr std::uint32_t most_cells = 24;

bool is_cheap(std::string_view source) {
  std::size_t depth = 0;
  char quote = '\0';
  for (const char byte : source) {
    if (quote != '\0' ? byte == quote : byte == '"' || byte == '\'') quote = quote == '\0' ? byte : '\0';
    if (quote == '\0' && byte == '[' && ++depth > most_nested_predicates) return false;
    if (quote == '\0' && byte == ']' && depth != 0) --depth;
  }
  return source.size() <= most_bytes;
}

std::string describe(const Result<XPathValue>& value) {
  if (!value) return std::string(value.error().message());
  if (value->type() != XPathType::NODES) return std::string(value->string());
  std::string text;
  for (const Node& node : *value) text += " " + std::to_string(node.address());
  return text;
}

void check_nodes(const std::string& source, const XPath& query, Node context, const XPathOptions& options) {
  const Result<XPathValue> all = query.select(context, options);
  if (!all) return;
  const Result<Node> first = query.select_one(context, options);
  require(first && *first == (all->empty() ? Node() : *all->begin()), "select_one is the first of select");

  // Each of these takes another way through the evaluator, some of which stop early.
  const auto require_same = [&](const std::string& other, const std::string& expected) {
    const Result<XPath> compiled = XPath::compile(other);
    if (compiled) require_equal(describe(compiled->evaluate(context, options)), expected, other.c_str());
  };
  require_same("(" + source + ") | (" + source + ")", describe(all));
  require_same("boolean(" + source + ")", all->empty() ? "false" : "true");
  require_same("string(count(" + source + "))", std::to_string(all->size()));
  require_same("(" + source + ")[1]", all->empty() ? "" : " " + std::to_string(first->address()));

  // A predicate that always holds changes no result, but it turns off the rewrites and the shortcuts.
  std::string hindered;
  for (const char byte : source) hindered += byte == '[' ? "[position() > 0][" : std::string(1, byte);
  if (source.find_first_of("'\"") == std::string::npos) require_same(hindered, describe(all));
}

void check(std::string_view input) {
  const Choices choices(take_until(input, '\n'));
  const std::string_view source = take_until(input, '\n');
  const Result<XPath> query = XPath::compile(source);
  if (!query || !is_cheap(source)) return;
  const auto document = choices.parse(input);
  if (!document || document->at(most_cells)) return;

  const Node chosen = document->at(static_cast<std::uint32_t>(choices.line.size()));
  const Node context = chosen ? chosen : document->root();
  Map<std::string> namespaces{{"q", "urn:p"}};
  if (choices.has('e')) namespaces[""] = "urn:a";
  const Map<XPathVariable> variables{
      {"s", std::string("é 1")}, {"n", 2.0}, {"b", true}, {"v", std::vector{context, document->root(), context}}};
  const XPathOptions options{&namespaces, &variables};
  const Result<XPathValue> value = query->evaluate(context, options);
  if (value && value->type() == XPathType::NODES) check_nodes(std::string(source), *query, context, options);
}

} // namespace
} // namespace fuzz

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  fuzz::check({data, size});
  return 0;
}

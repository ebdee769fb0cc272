// The input is a line of choices, a line with the content of a schema, and a document. With the choice `x` the
// line is a pattern instead, and the rest is a value. What follows `<!---->` in the line is the document that
// every import, include and redefine leads to.
#include "support.hpp"

namespace fuzz {
namespace {

std::string as_schema(std::string_view content, std::string_view attributes = "") {
  return "<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:t='urn:t' " + std::string(attributes) + ">" +
         std::string(content) + "</schema>";
}

std::string describe(const std::vector<Issue>& issues) {
  std::string text;
  for (const Issue& issue : issues) text += std::string(to_string(issue.code)) + issue.path + issue.message + "\n";
  return text;
}

std::optional<bool> matches(const std::string& pattern, const std::string& value) {
  const Result<Schema> schema =
      Schema::compile(as_schema("<element name='a'><simpleType><restriction base='string'><pattern value='" +
                                pattern + "'/></restriction></simpleType></element>"));
  if (!schema) return std::nullopt;
  const auto issues = schema->validate("<a>" + value + "</a>");
  return issues ? std::optional(issues->empty()) : std::nullopt;
}

/// A first character beyond ASCII takes matching off its table.
void check_pattern(const std::string& pattern, const std::string& value) {
  const std::optional<bool> plain = matches(pattern, value);
  if (!plain || pattern.find('\'') != std::string::npos) return;
  require(matches("é(" + pattern + ")", "é" + value).value_or(*plain) == *plain,
          "the table agrees with the states");
}

void check_document(const Schema& schema, const Document& document) {
  const auto all = schema.validate(document, {.max_issues = SIZE_MAX});
  if (!all)
    return require(all.error().code() == ErrorCode::LIMIT_VALIDATION ||
                       !document.node().origin().arena().has_namespaces(),
                   "there is a verdict");
  const auto first = schema.validate(document, {.max_issues = 1});
  require(first && first->size() == std::min<std::size_t>(all->size(), 1), "max_issues keeps the verdict");
  require_equal(describe(schema.validate(document.root(), {.max_issues = SIZE_MAX}).value()), describe(*all),
                "the root is judged as its document");
  for (const Node child : document.root().children()) {
    if (child.kind() == Kind::ELEMENT) (void)schema.validate(child);
  }
}

void check(std::string_view input) {
  const Choices choices(take_until(input, '\n'));
  const std::string_view content = take_until(input, '\n');
  if (choices.has('x')) return check_pattern(std::string(content), std::string(input));
  const std::string_view other = content.substr(std::min(content.rfind("<!---->"), content.size()));
  const SchemaOptions options{[&](std::string_view location, std::string_view uri, std::string_view) {
    return location == "absent" ? std::nullopt
                                : std::optional(as_schema(
                                      other, uri == "urn:t" ? "" : "targetNamespace='" + std::string(uri) + "'"));
  }};
  const Result<Schema> schema =
      Schema::compile(as_schema(content.substr(0, content.size() - other.size()),
                                "targetNamespace='urn:t' elementFormDefault='qualified'"),
                      options);
  const auto document = choices.parse(input);
  if (schema && document) check_document(*schema, *document);
}

} // namespace
} // namespace fuzz

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  fuzz::check({data, size});
  return 0;
}

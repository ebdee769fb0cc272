// vsxml: XML to image and back, and XPath over either.
#include <vs-xml/vs-xml.hpp>

#include "image/convert.hpp"
#include "image/file.hpp"
#include "support/format.hpp"
#include "support/namespaces.hpp"

namespace {

using namespace VS_XML_NS;
using detail::print_line;

constexpr std::string_view usage = R"(Usage:
  vsxml encode FILE.xml IMAGE    parse XML and save it as an image
  vsxml decode IMAGE [FILE.xml]  write an image as XML, by default to standard output
  vsxml query XPATH FILE         print what XPATH finds in XML or an image

Exit codes: 0 done, 1 bad input or a failed read or write, 2 a wrong command line.)";

Status print(const Node& node) {
  return write(node, [](std::string_view chunk) {
    return std::fwrite(chunk.data(), 1, chunk.size(), stdout) == chunk.size();
  });
}

/// Calls `use` with the document in a file of either kind.
template <class Use> Status with_document(const char* path, Use use) {
  const Result<Bytes> bytes = detail::map_file(path);
  if (!bytes) return bytes.error();
  if (bytes->chars().starts_with(detail::image_magic[0])) {
    const auto use_loaded = [&](const auto& image) { return image ? use(*image) : image.error(); };
    return detail::has_other_layout(*bytes) ? use_loaded(load_copy(*bytes)) : use_loaded(load(*bytes));
  }
  const auto parsed = parse(bytes->chars());
  return parsed ? use(*parsed) : parsed.error();
}

Status decode(const Document& document, const char* path) {
  if (path == nullptr) return print(document.node());
  const Result<Bytes> text = to_bytes(document.node());
  return text ? detail::replace_file(path, *text) : text.error();
}

/// Elements are printed as XML, and everything else as its string value. An absent node is the namespace `xml`.
Status query(const Document& document, const XPath& expression) {
  const Result<XPathValue> value = expression.evaluate(document);
  if (!value) return Error(value.error().code(), value.error().message());
  if (value->type() != XPathType::NODES) print_line(stdout, "{}", {value->string()});
  for (const Node& node : *value) {
    const bool as_xml = node && node.kind() <= Kind::ELEMENT;
    if (const Status printed = as_xml ? print(node) : success; !printed) return printed;
    const std::string text = as_xml ? "" : node.text();
    print_line(stdout, "{}", {node ? text : detail::xml_uri});
  }
  return success;
}

int report(const char* source, const Status& status) {
  if (status && std::fflush(stdout) == 0) return 0;
  const Error error = status ? Error(ErrorCode::IO, "Cannot write to standard output") : status.error();
  if (error.position().line == 0) {
    print_line(stderr, "vsxml: {}", {error.message()});
  } else {
    print_line(stderr, "{}:{}:{}: {}\n{}",
               {source, error.position().line, error.position().column, error.message(), error.excerpt()});
  }
  return 1;
}

} // namespace

int main(int count, char** arguments) {
  const std::string_view command = count > 1 ? arguments[1] : "";
  if (command == "encode" && count == 4) {
    return report(arguments[2], with_document(arguments[2], [&](const Document& document) {
                    return save(document, arguments[3]);
                  }));
  }
  if (command == "decode" && (count == 3 || count == 4)) {
    return report(arguments[2], with_document(arguments[2], [&](const Document& document) {
                    return decode(document, arguments[3]);
                  }));
  }
  if (command == "query" && count == 4) {
    const Result<XPath> expression = XPath::compile(arguments[2]);
    if (!expression) return report("XPATH", expression.error());
    return report(arguments[3], with_document(arguments[3], [&](const Document& document) {
                    return query(document, *expression);
                  }));
  }
  if (command == "--help" || command == "--version") {
    print_line(stdout, "{}", {command == "--help" ? usage : VS_XML_VERSION});
    return 0;
  }
  print_line(stderr, "{}", {usage});
  return 2;
}

// Shared by the tests and the fuzzers.
#pragma once

#include <vs-xml/document.hpp>

namespace tests {

using VS_XML_NS::Node;

/// One line for each node, made without the writer: equal outlines mean equal trees.
inline std::string outline(const Node& top) {
  std::string lines;
  const auto add = [&](const Node& node) {
    lines += std::to_string(static_cast<int>(node.kind())) + " ^" +
             std::to_string(node == top ? 0 : node.address() - node.parent().address()) + " {";
    lines.append(node.namespace_uri()).append("}").append(node.name()).append("=" + node.value().str() + "\n");
  };
  const auto add_with_attributes = [&](const Node& node) {
    add(node);
    for (const Node attribute : node.attributes()) add(attribute);
  };
  add_with_attributes(top);
  for (const Node node : top.descendants()) add_with_attributes(node);
  return lines;
}

} // namespace tests

#pragma once

#include "parse/scanner.hpp"
#include "support/failure.hpp"

namespace VS_XML_NS::detail {

/// The values of an XML declaration; empty where it has none.
struct DeclarationText {
  std::string_view version;
  std::string_view encoding;
  std::string_view standalone;
};

inline bool starts_with_declaration(std::string_view text) {
  return text.starts_with("<?xml") && text.size() > 5 && is_space(text[5]);
}

/// Reads the declaration that `text` starts with.
bool read_declaration(std::string_view text, DeclarationText& declaration, Failure& failure);

} // namespace VS_XML_NS::detail

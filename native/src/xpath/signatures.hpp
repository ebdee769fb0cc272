// The names of XPath 1.0: axes, operators and the function library.
#pragma once

#include "xpath/program.hpp"

namespace VS_XML_NS::detail {

/// In the order of `Axis`.
inline constexpr std::string_view axis_names[] = {
    "ancestor",  "ancestor-or-self",  "attribute", "child",  "descendant", "descendant-or-self",
    "following", "following-sibling", "namespace", "parent", "preceding",  "preceding-sibling",
    "self"};

struct OperatorSpelling {
  std::string_view text;
  Operator value;
  int precedence;
};

inline constexpr int unary_precedence = 6;
inline constexpr int path_precedence = 8;
inline constexpr OperatorSpelling operators[] = {{"or", Operator::OR, 0},
                                                 {"and", Operator::AND, 1},
                                                 {"=", Operator::EQUAL, 2},
                                                 {"!=", Operator::NOT_EQUAL, 2},
                                                 {"<=", Operator::LESS_OR_EQUAL, 3},
                                                 {"<", Operator::LESS, 3},
                                                 {">=", Operator::GREATER_OR_EQUAL, 3},
                                                 {">", Operator::GREATER, 3},
                                                 {"+", Operator::ADD, 4},
                                                 {"-", Operator::SUBTRACT, 4},
                                                 {"*", Operator::MULTIPLY, 5},
                                                 {"div", Operator::DIVIDE, 5},
                                                 {"mod", Operator::MODULO, 5},
                                                 {"|", Operator::UNION, 7}};

struct Signature {
  std::string_view name;
  Function function;
  XPathType result;
  std::size_t least;
  std::size_t most;
};

inline constexpr Signature signatures[] = {
    {"last", Function::LAST, XPathType::NUMBER, 0, 0},
    {"position", Function::POSITION, XPathType::NUMBER, 0, 0},
    {"count", Function::COUNT, XPathType::NUMBER, 1, 1},
    {"id", Function::ID, XPathType::NODES, 1, 1},
    {"local-name", Function::LOCAL_NAME, XPathType::STRING, 0, 1},
    {"namespace-uri", Function::NAMESPACE_URI, XPathType::STRING, 0, 1},
    {"name", Function::NAME, XPathType::STRING, 0, 1},
    {"string", Function::STRING, XPathType::STRING, 0, 1},
    {"concat", Function::CONCAT, XPathType::STRING, 2, SIZE_MAX},
    {"starts-with", Function::STARTS_WITH, XPathType::BOOLEAN, 2, 2},
    {"contains", Function::CONTAINS, XPathType::BOOLEAN, 2, 2},
    {"substring-before", Function::SUBSTRING_BEFORE, XPathType::STRING, 2, 2},
    {"substring-after", Function::SUBSTRING_AFTER, XPathType::STRING, 2, 2},
    {"substring", Function::SUBSTRING, XPathType::STRING, 2, 3},
    {"string-length", Function::STRING_LENGTH, XPathType::NUMBER, 0, 1},
    {"normalize-space", Function::NORMALIZE_SPACE, XPathType::STRING, 0, 1},
    {"translate", Function::TRANSLATE, XPathType::STRING, 3, 3},
    {"boolean", Function::BOOLEAN, XPathType::BOOLEAN, 1, 1},
    {"not", Function::NOT, XPathType::BOOLEAN, 1, 1},
    {"true", Function::TRUE_VALUE, XPathType::BOOLEAN, 0, 0},
    {"false", Function::FALSE_VALUE, XPathType::BOOLEAN, 0, 0},
    {"lang", Function::LANG, XPathType::BOOLEAN, 1, 1},
    {"number", Function::NUMBER, XPathType::NUMBER, 0, 1},
    {"sum", Function::SUM, XPathType::NUMBER, 1, 1},
    {"floor", Function::FLOOR, XPathType::NUMBER, 1, 1},
    {"ceiling", Function::CEILING, XPathType::NUMBER, 1, 1},
    {"round", Function::ROUND, XPathType::NUMBER, 1, 1},
};

constexpr bool takes_nodes(Function function) {
  return function == Function::COUNT || function == Function::SUM ||
         (function >= Function::LOCAL_NAME && function <= Function::NAME);
}

inline constexpr std::string_view not_nodes = "Nodes are needed here, and this gives a {}";

constexpr std::string_view to_string(XPathType type) {
  return type == XPathType::NUMBER ? "number" : type == XPathType::STRING ? "string" : "boolean";
}

} // namespace VS_XML_NS::detail

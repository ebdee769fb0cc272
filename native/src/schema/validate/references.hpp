#pragma once

#include "schema/validate/report.hpp"
#include "schema/values/value_checker.hpp"

namespace VS_XML_NS::detail::xsd {

/// Values of the types ID, IDREF and ENTITY.
class References {
public:
  References(const Arena& arena, Report& report, Failure& failure)
      : arena_(arena), report_(report), failure_(failure) {}

  void add(Address node, std::span<const ValueChecker::Token> tokens);
  /// Reports the IDREFs that no ID has answered.
  void finish();

private:
  struct Reference {
    Address node;
    std::string_view text;
  };

  bool is_unparsed_entity(std::string_view name);

  const Arena& arena_;
  Report& report_;
  Failure& failure_;
  TextSet ids_;
  Region texts_;
  Buffer<Reference> waiting_;
  TextSet entities_;
  bool has_read_entities_ = false;
  bool has_external_dtd_ = false;
};

} // namespace VS_XML_NS::detail::xsd

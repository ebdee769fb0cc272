#pragma once

#include "parse/dtd/attribute_lists.hpp"
#include "parse/grammar/scanner.hpp"

namespace VS_XML_NS::detail {

/// Reads a DOCTYPE declaration with its internal subset. It checks every declaration and keeps those of
/// entities and attributes; it validates nothing against them.
class DtdReader {
public:
  DtdReader(Assembler& assembler, Warnings& warnings, Entities& entities, AttributeLists& lists, bool standalone)
      : assembler_(assembler), failure_(assembler.failure), warnings_(warnings), entities_(entities),
        lists_(lists), standalone_(standalone) {}

  /// Reads the declaration that `text` starts with, and returns its end or null. `doctype` may point into this
  /// reader.
  const char* read(std::string_view text, Doctype& doctype);
  /// After a failure: whether skipping the declaration might take the root with it.
  [[nodiscard]] bool is_end_in_doubt() const { return is_end_in_doubt_; }

private:
  bool lose_end(const char* where);
  struct Frame {
    Entity* entity;
    Scanner outer;
  };

  bool expected(std::string_view what);
  bool space() { return in_.skip_space() || expected("white space"); }
  bool close();
  bool name(std::string_view& name);
  bool name_without_colon(std::string_view& name);
  bool external_id(Doctype& ids, bool system_is_optional);
  void note_unread_declarations();

  bool subset();
  bool parameter_reference();
  bool declaration();
  bool skip_broken(Scanner start);
  bool delimited(std::string_view closer, std::string_view& content);
  bool element();
  bool mixed_content();
  bool children();
  bool whole_attribute_list();
  bool attribute_list();
  bool attribute_type(AttributeDeclaration& declaration);
  bool choices(std::size_t (*length)(std::string_view));
  bool entity();
  bool entity_value(std::string_view literal);
  bool notation();

  Assembler& assembler_;
  Failure& failure_;
  Warnings& warnings_;
  Entities& entities_;
  AttributeLists& lists_;
  bool standalone_;
  /// After a parameter entity that is not read, declarations are only checked: it might have overridden them.
  bool applies_declarations_ = true;
  Scanner in_;
  Buffer<Frame> frames_;
  Buffer<char> scratch_;
  /// The internal subset without the declarations that were skipped, up to `kept_from_`.
  Buffer<char> kept_;
  const char* kept_from_ = nullptr;
  bool is_end_in_doubt_ = false;
};

} // namespace VS_XML_NS::detail

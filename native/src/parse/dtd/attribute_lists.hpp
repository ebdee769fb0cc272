#pragma once

#include "parse/dtd/entities.hpp"

namespace VS_XML_NS::detail {

struct AttributeDeclaration {
  Spelling* element = nullptr;
  Spelling* name = nullptr;
  /// Any type but CDATA, so that spaces in the value collapse.
  bool is_tokenized = false;
  bool is_id = false;
  std::optional<std::string_view> default_value{};

  AttributeDeclaration* next_default = nullptr;
  std::uint64_t last_tag = 0;
  /// The default's cell, as it is stored in the image with this number.
  Cell stored{};
  std::uint64_t image = 0;
};

/// An element has one where its declarations change something.
struct AttributeList {
  Spelling* element = nullptr;
  AttributeDeclaration* first_default = nullptr;
  AttributeDeclaration* last_default = nullptr;
};

/// The DTD's attribute-list declarations.
class AttributeLists {
public:
  AttributeLists(Assembler& assembler, Entities& entities) : assembler_(assembler), entities_(entities) {}

  void recycle();
  /// Says that strings stored so far are gone.
  void restart() { ++image_; }

  /// The first declaration of an attribute binds. A default is the pending value, which this takes.
  bool declare(AttributeDeclaration declaration, bool has_default);
  /// Gives the start tag that is being assembled its types and defaults.
  VS_XML_NOINLINE bool apply(const AttributeList& list, const char* where);

private:
  [[nodiscard]] AttributeDeclaration* find(const Spelling* element, const Spelling* name) const;
  /// Makes `value` pending without leading, trailing and repeated spaces, unless it has none.
  bool collapse(std::string_view value, bool& changed);
  bool add_default(AttributeDeclaration& declaration, const char* where);

  Assembler& assembler_;
  Entities& entities_;
  Region region_;
  HashIndex<AttributeDeclaration*> index_;
  Buffer<AttributeList*> lists_;
  Buffer<char> scratch_;
  std::uint64_t tag_number_ = 0;
  std::uint64_t image_ = 1;
};

} // namespace VS_XML_NS::detail

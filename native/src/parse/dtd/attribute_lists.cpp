#include "parse/dtd/attribute_lists.hpp"

#include <array>

namespace VS_XML_NS::detail {
namespace {

std::uint32_t hash_pair(const Spelling* element, const Spelling* name) {
  return hash_object(
      std::array{reinterpret_cast<std::uintptr_t>(element), reinterpret_cast<std::uintptr_t>(name)});
}

bool has_extra_spaces(std::string_view value) {
  return value.starts_with(' ') || value.ends_with(' ') || value.find("  ") != std::string_view::npos;
}

} // namespace

void AttributeLists::recycle() {
  for (const AttributeList* list : lists_) list->element->attribute_list = nullptr;
  lists_.recycle();
  index_.clear();
  region_.clear();
  scratch_.recycle();
}

AttributeDeclaration* AttributeLists::find(const Spelling* element, const Spelling* name) const {
  AttributeDeclaration* const* found =
      index_.find(hash_pair(element, name), [&](const AttributeDeclaration* other) {
        return other->element == element && other->name == name;
      });
  return found == nullptr ? nullptr : *found;
}

bool AttributeLists::collapse(std::string_view value, bool& changed) {
  Storage& storage = assembler_.storage;
  scratch_.clear();
  if (!append_text(scratch_, Text(value, storage.setup().config.raw_strings)))
    return assembler_.failure.out_of_memory();
  changed = has_extra_spaces(scratch_.view());
  if (!changed) return true;
  storage.drop_pending();
  for (std::string_view rest = scratch_.view(); !rest.empty();) {
    const std::string_view token = rest.substr(0, rest.find(' '));
    rest.remove_prefix(std::max<std::size_t>(token.size(), 1));
    if (token.empty()) continue;
    if ((!storage.pending().empty() && !storage.append(" ")) || !storage.append_literal(token)) return false;
  }
  return true;
}

bool AttributeLists::declare(AttributeDeclaration declaration, bool has_default) {
  Failure& failure = assembler_.failure;
  if (has_default) {
    bool changed = false;
    if (declaration.is_tokenized && !collapse(assembler_.storage.pending(), changed)) return false;
    declaration.default_value = region_.copy(assembler_.storage.pending());
    assembler_.storage.drop_pending();
    if (!declaration.default_value) return failure.out_of_memory();
  }
  if (find(declaration.element, declaration.name) != nullptr) return true;
  AttributeDeclaration* const kept = region_.create(declaration);
  if (kept == nullptr || !index_.insert(hash_pair(kept->element, kept->name), kept))
    return failure.out_of_memory();
  if (!has_default && !kept->is_tokenized) return true;

  AttributeList*& list = kept->element->attribute_list;
  if (list == nullptr) {
    AttributeList* const created = region_.create(AttributeList{kept->element});
    if (created == nullptr || !lists_.push(created)) return failure.out_of_memory();
    list = created;
  }
  if (has_default) {
    (list->last_default == nullptr ? list->first_default : list->last_default->next_default) = kept;
    list->last_default = kept;
  }
  return true;
}

bool AttributeLists::apply(const AttributeList& list, const char* where) {
  ++tag_number_;
  Cell* cell = assembler_.current().cell;
  for (const Assembler::Attribute& attribute : assembler_.attributes) {
    ++cell;
    AttributeDeclaration* const declaration = find(list.element, attribute.name);
    if (declaration == nullptr) continue;
    declaration->last_tag = tag_number_;
    if (declaration->is_id) cell->tag = cell->tag | id_flag;
    bool changed = false;
    if (declaration->is_tokenized && !collapse(assembler_.storage.string(cell->value()), changed)) return false;
    if (changed && !assembler_.storage.commit(*cell, attribute.name->value_role())) return false;
  }
  for (AttributeDeclaration* declaration = list.first_default; declaration != nullptr;
       declaration = declaration->next_default) {
    if (declaration->last_tag != tag_number_ && !add_default(*declaration, where)) return false;
  }
  return true;
}

bool AttributeLists::add_default(AttributeDeclaration& declaration, const char* where) {
  const std::string_view value = declaration.default_value.value_or("");
  if (!entities_.spend(declaration.name->text.size() + value.size() + std::string_view(R"( ="")").size(), where))
    return false;
  Cell& stored = declaration.stored;
  if (declaration.image != image_) {
    declaration.image = image_;
    stored.tag = declaration.is_id ? id_flag : 0;
    if (!assembler_.storage.append(value) || !assembler_.storage.commit(stored, declaration.name->value_role()))
      return false;
  }
  Cell* const cell = assembler_.add_attribute(*declaration.name, where, stored.tag);
  if (cell != nullptr) cell->set_value(stored.value());
  return cell != nullptr;
}

} // namespace VS_XML_NS::detail

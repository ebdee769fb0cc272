#include "build/spellings.hpp"

#include "support/characters.hpp"

namespace VS_XML_NS::detail {

Spelling* Spellings::find(std::string_view text) const {
  Spelling* const* found =
      index_.find(hash_bytes(text), [&](const Spelling* other) { return other->text == text; });
  return found == nullptr ? nullptr : *found;
}

// QName ::= NCName (':' NCName)?
Spelling* Spellings::intern(std::string_view text) {
  if (Spelling* known = find(text)) return known;
  constexpr std::size_t padding = std::max(NameKey::width, piece_size);
  const std::size_t size = sizeof(Spelling) + text.size() + padding;
  void* const memory = region_.allocate(size);
  if (memory == nullptr) return nullptr;
  bytes_ += size;
  auto* const spelling = new (memory) Spelling();
  char* const copy = static_cast<char*>(memory) + sizeof(Spelling);
  std::fill_n(std::copy(text.begin(), text.end(), copy), padding, '\0');
  spelling->text = {copy, text.size()};
  spelling->key = NameKey::of_padded(copy, std::min(text.size(), NameKey::width));

  const std::size_t colon = text.find(':');
  spelling->is_qualified_name = colon == std::string_view::npos;
  if (!spelling->is_qualified_name && colon != 0 && is_local_name(text.substr(colon + 1))) {
    spelling->is_qualified_name = true;
    spelling->prefix = intern(text.substr(0, colon));
    if (spelling->prefix == nullptr) return nullptr;
  }
  spelling->is_declaration = text.substr(0, colon) == "xmlns";
  return all_.push(spelling) && index_.insert(hash_bytes(text), spelling) ? spelling : nullptr;
}

bool Spellings::purge() {
  region_.rewind(pinned_.mark);
  all_.truncate(pinned_.count);
  if (all_.empty()) all_.recycle();
  bytes_ = pinned_.bytes;
  index_.clear();
  return std::ranges::all_of(all_, [&](Spelling* kept) { return index_.insert(hash_bytes(kept->text), kept); });
}

} // namespace VS_XML_NS::detail

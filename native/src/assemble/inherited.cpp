#include "assemble/inherited.hpp"

#include "support/characters.hpp"
#include "support/hash.hpp"

namespace VS_XML_NS::detail {
namespace {

class Finder {
public:
  Finder(const Arena& arena, Buffer<Inherited>& found) : arena_(arena), found_(found) {}

  bool find(Address node) {
    // The node's own declarations come first, so that they shadow the rest; they are not part of the result.
    if (!collect(node)) return false;
    const std::size_t own = found_.size();
    for (Address above = arena_.parent(node); above != no_node; above = arena_.parent(above)) {
      if (!collect(above)) return false;
    }
    if (!add({"xmlns", ""})) return false;
    for (std::size_t index = 0; index < own; ++index) found_[index].is_needed = true;
    open_ = found_.size() - own;
    for (Address at = node, end = arena_.end(node); at < end && open_ != 0; ++at) visit(at);
    found_.drop_front(own);
    found_.set_end(
        std::remove_if(found_.begin(), found_.end(), [](const Inherited& one) { return !one.is_needed; }));
    return true;
  }

private:
  [[nodiscard]] Inherited* declaration_of(std::string_view prefix) const {
    const auto* index =
        index_.find(hash_bytes(prefix), [&](std::size_t other) { return found_[other].prefix() == prefix; });
    return index == nullptr ? nullptr : &found_[*index];
  }

  bool add(const Inherited& declaration) {
    return declaration_of(declaration.prefix()) != nullptr ||
           (index_.insert(hash_bytes(declaration.prefix()), found_.size()) && found_.push(declaration));
  }

  bool collect(Address owner) {
    for (Address at = owner + 1, end = arena_.content(owner); at < end; ++at) {
      if (arena_[at].kind() == Kind::NAMESPACE && !add({arena_.qualified(arena_.name(at)), arena_.value(at)}))
        return false;
    }
    return true;
  }

  void need(Inherited* declaration) {
    if (declaration != nullptr && !std::exchange(declaration->is_needed, true)) --open_;
  }

  /// A long URI is not compared for each name: a declaration too many does no harm.
  [[nodiscard]] bool may_bind(const Inherited& declaration, std::string_view uri) const {
    constexpr std::size_t longest_compared = 256;
    return declaration.uri.size() > longest_compared || Text(declaration.uri, arena_.has_raw_strings()) == uri;
  }

  void visit(Address node) {
    const Kind kind = arena_[node].kind();
    const Name& name = arena_.name(node);
    if (kind == Kind::ELEMENT || (kind == Kind::ATTRIBUTE && name.local_start != 0)) {
      // A name with another URI has a declaration within the subtree.
      Inherited* const declaration = declaration_of(arena_.prefix(name));
      if (declaration != nullptr && may_bind(*declaration, arena_.uri(name))) need(declaration);
    }
    if (kind == Kind::ATTRIBUTE || kind == Kind::TEXT) {
      std::string_view value = arena_.value(node);
      while (!value.empty() && is_space(value[0])) value.remove_prefix(1);
      const std::size_t size = local_name_length(value);
      if (size != 0 && value.substr(size).starts_with(':')) need(declaration_of(value.substr(0, size)));
    }
  }

  const Arena& arena_;
  Buffer<Inherited>& found_;
  HashIndex<std::size_t> index_;
  /// How many declarations are not known to be needed.
  std::size_t open_ = 0;
};

} // namespace

bool find_inherited(const Arena& arena, Address node, Buffer<Inherited>& needed) {
  return Finder(arena, needed).find(node);
}

} // namespace VS_XML_NS::detail

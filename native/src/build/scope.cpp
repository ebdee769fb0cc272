#include "build/scope.hpp"

#include <array>

#include "support/namespaces.hpp"

namespace VS_XML_NS::detail {
namespace {

/// The first URIs of every image, counted from its first id.
enum FixedUri : std::uint8_t { NO_URI, XML_URI, XMLNS_URI };
constexpr std::string_view fixed_uris[] = {"", xml_uri, xmlns_uri};

} // namespace

void Scope::recycle() {
  truncate(0);
  first_id_ += uris_.size();
  if (xml_prefix_ != nullptr) std::exchange(xml_prefix_, nullptr)->binding = 0;
  bindings_.recycle();
  last_tags_.recycle();
  uris_.recycle();
  uri_index_.clear();
  uri_texts_.clear();
  further_names_.clear();
  twins_.clear();
}

bool Scope::reset() {
  recycle();
  default_uri_ = no_uri_ = first_id_ + NO_URI;
  for (const std::string_view text : fixed_uris) {
    if (!uris_.push({text, storage_.names[0].uri, text.empty()})) return failure_.out_of_memory();
  }
  xml_prefix_ = spellings_.intern("xml");
  if (xml_prefix_ == nullptr) return failure_.out_of_memory();
  xml_prefix_->binding = first_id_ + XML_URI;
  return failure_.allocated(last_tags_.push(0));
}

void Scope::truncate(std::uint32_t size) {
  for (; size_ > size; --size_, bindings_.pop()) slot(bindings_.back().prefix) = bindings_.back().shadowed;
}

std::string_view Scope::uri_of(std::string_view prefix) const {
  if (prefix.empty()) return uri(default_uri_);
  const Spelling* spelling = spellings_.find(prefix);
  return spelling == nullptr ? "" : uri(spelling->binding);
}

UriId Scope::intern_uri(std::string_view text) {
  if (text.empty()) return no_uri_;
  if (text == xml_uri) return first_id_ + XML_URI;
  const std::uint32_t hash = hash_bytes(text);
  if (const auto* known = uri_index_.find(hash, [&](std::uint32_t index) { return uris_[index].text == text; })) {
    return first_id_ + *known;
  }
  const auto index = static_cast<std::uint32_t>(uris_.size());
  const auto copy = uri_texts_.copy(text);
  return copy && uris_.push({*copy, {0, 0}, false}) && uri_index_.insert(hash, index) ? first_id_ + index : 0;
}

bool Scope::store_uri(UriId id, View& view) {
  Uri& space = uris_[id - first_id_];
  if (!space.is_stored && !storage_.store(space.text, SymbolRole::LABEL, space.stored)) return false;
  space.is_stored = true;
  view = space.stored;
  return true;
}

bool Scope::declare(const Spelling& attribute, std::string_view uri, const char* where) {
  if (!check_qualified(attribute, where)) return false;
  const std::string_view prefix =
      attribute.prefix == nullptr ? "" : attribute.text.substr(attribute.local_start());
  const auto refuse = [&](std::string_view reason) {
    return failure_.set(ErrorCode::INVALID_NAMESPACE, where, "{}=\"{}\" is not allowed: {}",
                        {Quoted{attribute.text}, Quoted{uri}, reason});
  };
  if (prefix == "xmlns" || uri == xmlns_uri)
    return refuse("the prefix xmlns and its namespace cannot be declared");
  if ((prefix == "xml") != (uri == xml_uri)) {
    return refuse("the prefix xml and http://www.w3.org/XML/1998/namespace belong to each other");
  }
  if (prefix.empty()) return bind(nullptr, uri);
  if (uri.empty()) return refuse("a prefix needs a namespace that is not empty");
  Spelling* const spelling = spellings_.intern(prefix);
  return failure_.allocated(spelling != nullptr) && bind(spelling, uri);
}

bool Scope::bind(Spelling* prefix, std::string_view uri) {
  const UriId id = intern_uri(uri);
  const std::size_t total = bytes(size_) + (prefix == nullptr ? 0 : prefix->text.size()) + uri.size();
  if (id == 0 || !bindings_.push({prefix, id, slot(prefix), total})) return failure_.out_of_memory();
  ++size_;
  slot(prefix) = id;
  return true;
}

bool Scope::check_qualified(const Spelling& spelling, const char* where) {
  return spelling.is_qualified_name ||
         failure_.set(ErrorCode::INVALID_NAME, where,
                      "'{}' is not a valid name with namespaces: a colon must stand once, between a prefix and a "
                      "local name. The option namespaces: false allows it",
                      {Quoted{spelling.text}});
}

bool Scope::resolve_element(Spelling& spelling, const char* where) {
  if (!storage_.setup().namespaces) return resolve(spelling, no_uri_, spelling.as_element, where);
  if (spelling.is_declaration && spelling.prefix != nullptr) {
    return failure_.set(ErrorCode::INVALID_NAMESPACE, where, "The element <{}> cannot have the prefix xmlns",
                        {Quoted{spelling.text}});
  }
  return check_qualified(spelling, where) && resolve(spelling, slot(spelling.prefix), spelling.as_element, where);
}

bool Scope::resolve_attribute(Spelling& spelling, const char* where) {
  Resolution& resolution = spelling.as_attribute;
  const bool namespaces = storage_.setup().namespaces;
  if (namespaces && !check_qualified(spelling, where)) return false;
  if (namespaces && spelling.is_declaration) {
    // This resolution never holds, which sends every tag with a declaration the long way.
    resolution = {};
    if (!find_name(spelling, first_id_ + XMLNS_URI, resolution.name)) return false;
    resolution.twin = resolution.name;
    return true;
  }
  const bool prefixed = namespaces && spelling.prefix != nullptr;
  if (!resolve(spelling, prefixed ? spelling.prefix->binding : no_uri_, resolution, where)) return false;
  resolution.twin = resolution.name;
  return !prefixed || !resolution.holds() || find_twin(spelling, resolution);
}

bool Scope::resolve(Spelling& spelling, const UriId& binding, Resolution& resolution, const char* where) {
  resolution = {};
  if (binding == 0) {
    const Quoted prefix{spelling.text.substr(0, spelling.text.find(':'))};
    const Message fault = format("The prefix '{}' of '{}' is not declared by an attribute xmlns:{}",
                                 {prefix, Quoted{spelling.text}, prefix});
    return failure_.repair(ErrorCode::UNDECLARED_PREFIX, where, fault.view(), "leaves the name in no namespace") &&
           find_name(spelling, no_uri_, resolution.name);
  }
  if (!find_name(spelling, binding, resolution.name)) return false;
  resolution.binding = &binding;
  resolution.bound = binding;
  return true;
}

bool Scope::find_name(Spelling& spelling, UriId uri, std::uint32_t& name) {
  if (spelling.first_uri < first_id_) {
    if (!add_name(spelling, uri, spelling.first_name)) return false;
    spelling.first_uri = uri;
  }
  if (spelling.first_uri == uri) {
    name = spelling.first_name;
    return true;
  }
  const std::uint32_t hash =
      hash_object(std::array<std::uint64_t, 2>{reinterpret_cast<std::uintptr_t>(&spelling), uri});
  if (const Use* known =
          further_names_.find(hash, [&](const Use& use) { return use.spelling == &spelling && use.uri == uri; })) {
    name = known->name;
    return true;
  }
  return add_name(spelling, uri, name) && failure_.allocated(further_names_.insert(hash, {&spelling, uri, name}));
}

bool Scope::add_name(const Spelling& spelling, UriId uri, std::uint32_t& name) {
  if (storage_.names.size() > max_count) return storage_.exceeds("distinct names", max_count);
  if (!failure_.allocated(storage_.names.push({}) && last_tags_.push(0))) return false;
  Name& entry = storage_.names.back();
  // A prefix that binds nothing is part of the local name, or a repaired <m:title> would pass for <title>.
  entry.local_start = static_cast<std::uint32_t>(uri == no_uri_ ? 0 : spelling.local_start());
  if (!store_uri(uri, entry.uri)) return false;
  if (spelling.first_uri >= first_id_) {
    entry.qualified = storage_.names[spelling.first_name].qualified;
  } else if (!storage_.store_padded_label(spelling.text, entry.qualified)) {
    return false;
  }
  name = static_cast<std::uint32_t>(storage_.names.size() - 1);
  return true;
}

bool Scope::find_twin(const Spelling& spelling, Resolution& resolution) {
  const std::string_view local = spelling.text.substr(spelling.local_start());
  const std::uint32_t hash = hash_bytes(local) ^ hash_object(resolution.bound);
  const Use* known = twins_.find(hash, [&](const Use& use) {
    return use.uri == resolution.bound && use.spelling->text.substr(use.spelling->local_start()) == local;
  });
  if (known == nullptr)
    return failure_.allocated(twins_.insert(hash, {&spelling, resolution.bound, resolution.name}));
  resolution.twin = known->name;
  return true;
}

} // namespace VS_XML_NS::detail

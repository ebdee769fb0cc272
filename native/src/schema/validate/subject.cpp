#include "schema/validate/subject.hpp"

#include "support/namespaces.hpp"

namespace VS_XML_NS::detail::xsd {

void Subject::resolve(std::uint32_t index) {
  const Name& name = arena.name_at(index);
  const std::string_view uri = arena.uri(name);
  KnownUri* known = std::ranges::find_if(known_uris_, [&](const KnownUri& one) {
    return one.uri.data() == uri.data() && one.uri.size() == uri.size();
  });
  if (known == std::end(known_uris_)) {
    known = &known_uris_[uri_count_++ % std::size(known_uris_)];
    *known = {uri, names_.find(uri)};
  }
  cached_indices_[index % cache_size] = index;
  cached_names_[index % cache_size] = {names_.find(known->space, arena.local(name)), known->space};
}

std::string_view Subject::joined_text(Address first, Address end) {
  text_.clear();
  for (Address at = first; at < end; at = arena.end(at)) {
    if (arena[at].is_text() || arena[at].is_attribute())
      failure_.allocated(append_text(text_, Text(arena.value(at), arena.is_escaped(at))));
  }
  return text_.empty() ? "" : text_.view();
}

/// Leaves the elements that do not hold `element_`, and enters those that do.
bool Subject::follow_element() {
  while (!open_.empty() && (element_ < open_.back().element || element_ >= arena.end(open_.back().element))) {
    prefixes_.rewind(open_.back().mark);
    open_.pop();
  }
  const std::size_t kept = open_.size();
  const Address known = kept == 0 ? 0 : open_.back().element;
  for (Address at = element_; at > known && at != no_node; at = arena.parent(at)) {
    if (!open_.push({at, prefixes_.mark()})) return false;
  }
  std::reverse(open_.begin() + kept, open_.end());
  for (OpenElement& open : std::span(open_.begin() + kept, open_.end())) {
    open.mark = prefixes_.mark();
    for (Address at = open.element + 1; at < arena.content(open.element); ++at) {
      if (arena[at].kind() != Kind::NAMESPACE) continue;
      Prefixes::Prefix* const prefix = prefixes_.find(arena.declared_prefix(at));
      if (prefix == nullptr || !prefixes_.declare(*prefix, Text(arena.value(at), arena.is_escaped(at))))
        return false;
    }
  }
  return true;
}

std::optional<std::string_view> Subject::uri_of(std::string_view prefix) {
  if (prefix == "xml") return xml_uri;
  const std::string_view uri = failure_.allocated(follow_element()) ? prefixes_.declared(prefix) : "";
  return uri.empty() && !prefix.empty() ? std::nullopt : std::optional(uri);
}

} // namespace VS_XML_NS::detail::xsd

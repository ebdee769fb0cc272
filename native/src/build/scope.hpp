#pragma once

#include "build/spellings.hpp"
#include "build/storage.hpp"

namespace VS_XML_NS::detail {

/// The namespace bindings in force, and the image's table of names that resolving against them fills.
class Scope {
public:
  struct Binding {
    /// Null for the default namespace.
    Spelling* prefix;
    UriId uri;
    UriId shadowed;
    /// Of the prefixes and URIs of this binding and those before it.
    std::size_t bytes;
  };

  Scope(Failure& failure, Storage& storage, Spellings& spellings)
      : failure_(failure), storage_(storage), spellings_(spellings) {}

  /// Starts on a new image, with no declaration in force.
  bool reset();
  /// Lets go of every spelling.
  void recycle();

  [[nodiscard]] std::span<const Binding> bindings() const { return bindings_; }
  [[nodiscard]] std::uint32_t size() const { return size_; }
  /// About how long the first `count` declarations are.
  [[nodiscard]] std::size_t bytes(std::size_t count) const { return count == 0 ? 0 : bindings_[count - 1].bytes; }
  /// Undoes the latest declarations.
  void truncate(std::uint32_t size);
  [[nodiscard]] std::string_view uri(UriId id) const { return id == 0 ? "" : uris_[id - first_id_].text; }
  /// What a prefix, or the default namespace, is bound to; empty if to nothing.
  [[nodiscard]] std::string_view uri_of(std::string_view prefix) const;

  /// Checks and applies the attribute `xmlns` or `xmlns:prefix`.
  bool declare(const Spelling& attribute, std::string_view uri, const char* where);
  bool bind(Spelling* prefix, std::string_view uri);

  /// These renew `as_element` and `as_attribute`.
  bool resolve_element(Spelling& spelling, const char* where);
  bool resolve_attribute(Spelling& spelling, const char* where);
  /// The entry for a name that is in no namespace by its nature.
  bool resolve_target(Spelling& spelling, std::uint32_t& name) { return find_name(spelling, no_uri_, name); }

  /// Marks an attribute as seen in the tag with this number, and says whether it was new there.
  VS_XML_INLINE bool mark(const Resolution& attribute, std::uint64_t tag) {
    return std::exchange(last_tags_[attribute.twin], tag) != tag;
  }

private:
  struct Uri {
    std::string_view text;
    View stored;
    bool is_stored;
  };
  struct Use {
    const Spelling* spelling;
    UriId uri;
    std::uint32_t name;
  };

  UriId& slot(Spelling* prefix) { return prefix == nullptr ? default_uri_ : prefix->binding; }
  UriId intern_uri(std::string_view text);
  bool store_uri(UriId id, View& view);
  bool resolve(Spelling& spelling, const UriId& binding, Resolution& resolution, const char* where);
  bool check_qualified(const Spelling& spelling, const char* where);
  bool find_name(Spelling& spelling, UriId uri, std::uint32_t& name);
  bool add_name(const Spelling& spelling, UriId uri, std::uint32_t& name);
  bool find_twin(const Spelling& spelling, Resolution& resolution);

  Failure& failure_;
  Storage& storage_;
  Spellings& spellings_;
  std::uint32_t size_ = 0;
  Buffer<Binding> bindings_;
  /// For each name, the last tag that had it as an attribute.
  Buffer<std::uint64_t> last_tags_;
  Buffer<Uri> uris_;
  HashIndex<std::uint32_t> uri_index_;
  Region uri_texts_;
  /// The names that are not the first of their spelling.
  HashIndex<Use> further_names_;
  HashIndex<Use> twins_;
  UriId first_id_ = 1;
  UriId no_uri_ = 0;
  UriId default_uri_ = 0;
  Spelling* xml_prefix_ = nullptr;
};

} // namespace VS_XML_NS::detail

// Trees, documents and archives: views over an image that someone else owns. Reading needs no library.
#pragma once

#include <vs-xml/detail/language.hpp>
#if VS_XML_HAS_CXX20

#include <charconv>
#include <vector>

#include <vs-xml/detail/image.hpp>
#include <vs-xml/node.hpp>

namespace VS_XML_NS {

class Bytes;
template <class View> class Stored;

struct Declaration {
  std::string_view version;
  std::optional<std::string_view> encoding;
  std::optional<bool> standalone;
};

struct Doctype {
  std::string_view name;
  std::optional<std::string_view> public_id;
  std::optional<std::string_view> system_id;
  std::optional<std::string_view> internal_subset;
};

/// Something that the parser could not resolve, or that it repaired.
struct Warning {
  /// The name of an `ErrorCode`.
  std::string_view code;
  Position position;
  std::string_view message;
};

namespace detail {

/// What a forwarding reference deduces from `Bytes` that are about to be destroyed, which no view may point into.
template <class T>
concept TemporaryBytes = std::is_same_v<std::remove_const_t<T>, Bytes>;

/// A warning is stored as "CODE line column offset message".
inline Warning read_warning(std::string_view stored) {
  const auto word = [&] {
    const std::string_view first = stored.substr(0, stored.find(' '));
    stored.remove_prefix(std::min(first.size() + 1, stored.size()));
    return first;
  };
  Warning warning{word(), {}, {}};
  for (std::uint64_t* number : {&warning.position.line, &warning.position.column, &warning.position.offset}) {
    const std::string_view digits = word();
    std::from_chars(digits.data(), digits.data() + digits.size(), *number);
  }
  warning.message = stored;
  return warning;
}

template <class View> Result<View> view_as(std::span<const std::byte> bytes, std::string_view symbols) {
  const Result<Image> image = view_image(bytes, symbols, View::content);
  if (!image) return image.error();
  return View(*image);
}

} // namespace detail

/// One root element.
template <bool Raw> class BasicTree {
public:
  static constexpr detail::Content content = detail::Content::TREE;

  explicit BasicTree(detail::Image image, std::size_t index = 0) : origin_(image.origin(index)) {}
  explicit BasicTree(detail::Origin origin) : origin_(origin) {}
  /// The view would outlive its memory: keep the `Stored` in a variable.
  template <class View> BasicTree(Stored<View>&&) = delete;
  template <class View> BasicTree& operator=(Stored<View>&&) = delete;

  /// Views trusted bytes in place. It checks the header, so another layout or version is an error.
  static Result<BasicTree> view(std::span<const std::byte> bytes, std::string_view symbols = {}) {
    return detail::view_as<BasicTree>(bytes, symbols);
  }
  template <detail::TemporaryBytes Input> static void view(Input&& bytes, std::string_view symbols = {}) = delete;

  /// The same tree through handles that give strings as they are stored.
  [[nodiscard]] BasicTree<true> raw() const { return BasicTree<true>(origin_); }

  [[nodiscard]] BasicNode<Raw> root() const { return {origin_, origin_.arena().root_element()}; }
  /// The document node, above the root.
  [[nodiscard]] BasicNode<Raw> node() const { return {origin_, 0}; }
  /// The node with this address, or an absent one.
  [[nodiscard]] BasicNode<Raw> at(std::uint32_t address) const {
    return {origin_, address < origin_.arena().end(0) ? address : detail::no_node};
  }

  /// XPath from the document node, as on a node.
  template <class Options = XPathOptions>
  [[nodiscard]] auto select(std::string_view expression, const Options& options = {}) const {
    return node().select(expression, options);
  }
  template <class Options = XPathOptions>
  [[nodiscard]] auto select_one(std::string_view expression, const Options& options = {}) const {
    return node().select_one(expression, options);
  }

  /// For the library's own use.
  [[nodiscard]] detail::Image image() const { return {origin_.header, origin_.external}; }

protected:
  detail::Origin origin_;
};

/// A tree with its prolog and epilog.
template <bool Raw> class BasicDocument : public BasicTree<Raw> {
public:
  static constexpr detail::Content content = detail::Content::DOCUMENT;

  using BasicTree<Raw>::BasicTree;
  /// The view would outlive its memory: keep the `Stored` in a variable.
  template <class View> BasicDocument(Stored<View>&&) = delete;
  template <class View> BasicDocument& operator=(Stored<View>&&) = delete;

  static Result<BasicDocument> view(std::span<const std::byte> bytes, std::string_view symbols = {}) {
    return detail::view_as<BasicDocument>(bytes, symbols);
  }
  template <detail::TemporaryBytes Input> static void view(Input&& bytes, std::string_view symbols = {}) = delete;

  [[nodiscard]] BasicDocument<true> raw() const { return BasicDocument<true>(this->origin_); }

  /// The root, and the comments and instructions around it.
  [[nodiscard]] auto children() const { return this->node().children(); }

  [[nodiscard]] std::optional<Declaration> declaration() const {
    const auto version = property(detail::Property::VERSION);
    if (!version) return std::nullopt;
    const auto standalone = property(detail::Property::STANDALONE);
    return Declaration{*version, property(detail::Property::ENCODING),
                       standalone ? std::optional(*standalone == "yes") : std::nullopt};
  }

  [[nodiscard]] std::optional<Doctype> doctype() const {
    const auto name = property(detail::Property::DOCTYPE_NAME);
    if (!name) return std::nullopt;
    return Doctype{*name, property(detail::Property::PUBLIC_ID), property(detail::Property::SYSTEM_ID),
                   property(detail::Property::INTERNAL_SUBSET)};
  }

  [[nodiscard]] std::vector<Warning> warnings() const {
    const detail::Arena arena = this->origin_.arena();
    std::vector<Warning> found;
    for (detail::Address at = arena.end(0); at < arena.cell_count(); ++at) {
      if (arena[at].name != static_cast<std::uint32_t>(detail::Property::WARNING)) continue;
      found.push_back(detail::read_warning(arena.value(at)));
    }
    return found;
  }

private:
  [[nodiscard]] auto property(detail::Property wanted) const { return this->origin_.arena().property(wanted); }
};

/// Named documents over one symbol table.
template <bool Raw> class BasicArchive {
public:
  static constexpr detail::Content content = detail::Content::ARCHIVE;

  explicit BasicArchive(detail::Image image) : image_(image) {}
  /// The view would outlive its memory: keep the `Stored` in a variable.
  template <class View> BasicArchive(Stored<View>&&) = delete;
  template <class View> BasicArchive& operator=(Stored<View>&&) = delete;

  static Result<BasicArchive> view(std::span<const std::byte> bytes, std::string_view symbols = {}) {
    return detail::view_as<BasicArchive>(bytes, symbols);
  }
  template <detail::TemporaryBytes Input> static void view(Input&& bytes, std::string_view symbols = {}) = delete;

  [[nodiscard]] BasicArchive<true> raw() const { return BasicArchive<true>(image_); }

  /// Documents are numbered in the order in which they were added.
  [[nodiscard]] std::size_t size() const { return image_.directory().size(); }
  [[nodiscard]] BasicDocument<Raw> operator[](std::size_t index) const {
    VS_XML_ASSERT(index < size());
    return BasicDocument<Raw>(image_, index);
  }
  [[nodiscard]] std::string_view name(std::size_t index) const {
    VS_XML_ASSERT(index < size());
    const detail::Entry& entry = image_.directory()[index];
    return image_.origin(index).arena().string(entry.name_offset, entry.name_length);
  }

  [[nodiscard]] std::optional<BasicDocument<Raw>> get(std::string_view wanted) const {
    const auto entries = image_.directory();
    const auto found = std::partition_point(
        entries.begin(), entries.end(), [&](const detail::Entry& entry) { return name(entry.sorted) < wanted; });
    if (found == entries.end() || name(found->sorted) != wanted) return std::nullopt;
    return (*this)[found->sorted];
  }

  /// For the library's own use.
  [[nodiscard]] detail::Image image() const { return image_; }

private:
  detail::Image image_;
};

using Tree = BasicTree<false>;
using Document = BasicDocument<false>;
using Archive = BasicArchive<false>;
using TreeRaw = BasicTree<true>;
using DocumentRaw = BasicDocument<true>;
using ArchiveRaw = BasicArchive<true>;

} // namespace VS_XML_NS

#endif

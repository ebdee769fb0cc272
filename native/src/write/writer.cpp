#include "assemble/inherited.hpp"
#include "support/format.hpp"
#include "support/pieces.hpp"
#include "write/indentation.hpp"
#include "write/output.hpp"

namespace VS_XML_NS::detail {
namespace {

class Writer {
public:
  Writer(const Arena& arena, const WriteOptions& options, Sink sink)
      : arena_(arena), options_(options), out_(sink, arena.symbols()) {}

  Status write(Address first, std::uint32_t count) {
    for (Address node = first; node - first < count; ++node) {
      if (!(arena_[node].kind() == Kind::DOCUMENT ? document(node) : subtree(node))) return out_of_memory();
    }
    out_.flush();
    return out_.is_refused() ? Status(Error(ErrorCode::IO, "The sink refused the output")) : success;
  }

private:
  /// How the children of an element are laid out.
  enum class Spacing : std::uint8_t { INDENTED, PRESERVED, MIXED };
  struct Open {
    std::string_view name;
    Address end;
    Spacing spacing;
  };

  [[nodiscard]] bool indents() const { return !options_.indent.empty(); }

  bool document(Address node) {
    declaration();
    for (Address child = arena_.content(node), end = arena_.end(node); child < end; child = arena_.end(child)) {
      if (arena_[child].kind() == Kind::ELEMENT && !std::exchange(has_root_, true)) doctype();
      if (!subtree(child)) return false;
      if (indents()) out_.copy("\n");
    }
    return true;
  }

  void declaration() {
    if (!options_.declaration.value_or(arena_.property(Property::VERSION).has_value())) return;
    out_.copy(R"(<?xml version="1.0" encoding="UTF-8")");
    if (const auto standalone = arena_.property(Property::STANDALONE)) quoted(" standalone=", *standalone);
    out_.copy(indents() ? "?>\n" : "?>");
  }

  void doctype() {
    const auto name = arena_.property(Property::DOCTYPE_NAME);
    if (!name) return;
    out_.copy("<!DOCTYPE ");
    out_.copy(*name);
    const auto public_id = arena_.property(Property::PUBLIC_ID);
    if (public_id) quoted(" PUBLIC ", *public_id);
    if (const auto system_id = arena_.property(Property::SYSTEM_ID))
      quoted(public_id ? " " : " SYSTEM ", *system_id);
    if (const auto subset = arena_.property(Property::INTERNAL_SUBSET)) between(" [", *subset, "]");
    out_.copy(indents() ? ">\n" : ">");
  }

  void between(std::string_view before, std::string_view text, std::string_view after) {
    for (const std::string_view part : {before, text, after}) out_.copy(part);
  }

  void quoted(std::string_view before, std::string_view literal) {
    const std::string_view quote = literal.find('"') == std::string_view::npos ? "\"" : "'";
    out_.copy(before);
    between(quote, literal, quote);
  }

  bool subtree(Address node) {
    if (arena_[node].is_attribute()) {
      attribute(node);
      return true;
    }
    const bool inherits =
        arena_[node].kind() == Kind::ELEMENT && (arena_.parent(node) != 0 || arena_.content(0) > 1);
    inherited_.clear();
    if (inherits && !find_inherited(arena_, node, inherited_)) return false;
    open_.clear();
    const Spacing spacing =
        indents() && inherits_preserved_space(arena_, node) ? Spacing::PRESERVED : Spacing::INDENTED;
    return open_.push({{}, no_node, spacing}) && (indents() ? nodes<true>(node) : nodes<false>(node));
  }

  template <bool Indents> bool nodes(Address first) {
    for (Address at = first, end = arena_.end(first); at < end && !out_.is_refused();) {
      out_.prepare();
      const Kind kind = arena_[at].kind();
      const bool on_own_line = Indents && at != first && open_.back().spacing == Spacing::INDENTED;
      if (on_own_line && kind != Kind::TEXT) new_line(open_.size() - 1);
      if (kind == Kind::ELEMENT) {
        const Address content = arena_.content(at);
        if (!start_tag<Indents>(at, content)) return false;
        at = content;
      } else if (kind == Kind::TEXT) {
        if (!on_own_line) value(at, Escaping::TEXT);
        ++at;
      } else {
        other(at++);
      }
      while (open_.back().end <= at) end_tag<Indents>();
    }
    return true;
  }

  template <bool Indents> VS_XML_INLINE bool start_tag(Address element, Address content) {
    const std::string_view name = arena_.qualified(arena_.name(element));
    out_.literal("<");
    out_.string(name);
    if (!inherited_.empty()) [[unlikely]]
      declarations();
    for (Address at = element + 1; at < content; ++at) {
      out_.prepare();
      out_.literal(" ");
      attribute(at);
    }
    const Address end = arena_.end(element);
    if (end <= content) {
      out_.literal("/>");
      return true;
    }
    out_.literal(">");
    return open_.push({name, end, Indents ? spacing_within(element) : Spacing::MIXED});
  }

  template <bool Indents> VS_XML_INLINE void end_tag() {
    if (Indents && open_.back().spacing == Spacing::INDENTED) new_line(open_.size() - 2);
    out_.prepare();
    out_.literal("</");
    out_.string(open_.back().name);
    out_.literal(">");
    open_.pop();
  }

  [[nodiscard]] Spacing spacing_within(Address element) const {
    const Spacing outer = open_.back().spacing;
    if (outer == Spacing::MIXED) return outer;
    if (preserves_space(arena_, element).value_or(outer == Spacing::PRESERVED)) return Spacing::PRESERVED;
    return has_only_layout(arena_, element) ? Spacing::INDENTED : Spacing::MIXED;
  }

  void new_line(std::size_t depth) {
    // Indentation stops growing here, or the output of a deep document would grow with the square of its size.
    constexpr std::size_t deepest = 128;
    out_.copy("\n");
    for (depth = std::min(depth, deepest); depth > 0; --depth) out_.copy(options_.indent);
  }

  VS_XML_INLINE void attribute(Address node) {
    out_.string(arena_.qualified(arena_.name(node)));
    out_.literal("=\"");
    value(node, Escaping::ATTRIBUTE);
    out_.literal("\"");
  }

  VS_XML_INLINE void value(Address node, Escaping escaping) {
    if ((arena_[node].tag & plain_flag) != 0) {
      out_.string(arena_.value(node));
    } else {
      out_.escape(arena_.value(node), escaping, arena_.has_raw_strings());
    }
  }

  VS_XML_NOINLINE void declarations() {
    for (const Inherited& declaration : inherited_) {
      if (declaration.uri.empty()) continue;
      between(" ", declaration.name, "=\"");
      out_.escape(declaration.uri, Escaping::ATTRIBUTE, arena_.has_raw_strings());
      out_.copy("\"");
    }
    inherited_.clear();
  }

  VS_XML_NOINLINE void other(Address node) {
    const std::string_view text = arena_.value(node);
    if (arena_[node].kind() == Kind::COMMENT) {
      between("<!--", text, "-->");
    } else if (arena_[node].kind() == Kind::PROCESSING_INSTRUCTION) {
      between("<?", arena_.qualified(arena_.name(node)), text.empty() ? "" : " ");
      between("", text, "?>");
    } else {
      const auto section = [&](std::string_view part) {
        between("<![CDATA[", part, "]]>");
        return true;
      };
      split_cdata(text, section, [&] {
        out_.copy("&#13;");
        return true;
      });
    }
  }

  const Arena arena_;
  const WriteOptions& options_;
  Buffer<Open> open_;
  Buffer<Inherited> inherited_;
  bool has_root_ = false;
  Output out_;
};

} // namespace

Status write_node(const Selection& selection, const WriteOptions& options, Sink sink) {
  if (options.indent.find_first_not_of(" \t") != std::string_view::npos) {
    return Error(ErrorCode::INVALID_CHARACTER, "The indent can hold only spaces and tabs");
  }
  if (selection.first == no_node) return success;
  return Writer(selection.arena, options, sink).write(selection.first, selection.count);
}

Result<Bytes> write_bytes(const Selection& selection, const WriteOptions& options) {
  return collect([&](Sink sink) { return write_node(selection, options, sink); });
}

} // namespace VS_XML_NS::detail

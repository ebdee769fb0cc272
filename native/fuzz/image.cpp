// The input is a line of choices, a document, '~', and edits to the document's image: two bytes of offset and a
// value each. Random bytes would hardly ever be near enough to an image to pass its header.
#include "assemble/builder.hpp"
#include "image/seal.hpp"
#include "support.hpp"
#include "xpath/evaluator.hpp"

namespace fuzz {
namespace {

using detail::Address;
using detail::Arena;

struct NoBindings final : detail::Environment {
  [[nodiscard]] std::optional<std::string_view> namespace_of(std::string_view) const override { return {}; }
  std::optional<detail::Value> variable(std::string_view) override { return {}; }
};

constexpr std::string_view queries[] = {
    "//node() | //@* | //namespace::*",
    "following::node()[2] | preceding::node()[2] | ancestor-or-self::*[last()] | id(.) | .//b[@k = 'v']",
    "(. | *)/following-sibling::node() | (. | *)/preceding-sibling::* | */following::* | */preceding::*/..",
    "concat(/, name(), local-name(), namespace-uri(), lang('en'), sum(@*), string-length(), normalize-space())",
    "concat(substring(., 2, 3), translate(., 'aé', 'ü'), preceding-sibling::node()[1], namespace::*[last()])",
};

/// What the addon does with a node. It trusts nothing but the bounds of the arena.
void use_arena(const Arena& arena, Address node, const Choices& choices) {
  static_cast<void>(detail::write_bytes({arena, node}, {.indent = choices.has('i') ? " " : ""}));
  static const auto programs = [] {
    std::vector<detail::Unique<detail::Program>> compiled;
    for (const std::string_view query : queries) compiled.push_back(detail::Program::compile(query).value());
    return compiled;
  }();
  for (const auto& program : programs) {
    NoBindings bindings;
    detail::Evaluator evaluator(*program, arena);
    const auto value = evaluator.evaluate(detail::id_of(node), bindings, detail::XPathGoal::VALUE);
    if (!value) continue;
    for (const detail::NodeId found : value->nodes)
      require(detail::address_of(found) < arena.cell_count(), "XPath finds cells of the arena");
  }

  detail::Builder builder({{.raw_strings = choices.has('R')}}, detail::Content::ARCHIVE);
  if (node == 0) static_cast<void>(builder.add("whole", arena));
  builder.send(detail::Event::BEGIN_DOCUMENT, "part", {});
  builder.send(detail::Event::BEGIN, "around", {});
  builder.append(arena, node);
  builder.send(detail::Event::END, {}, {});
  builder.send(detail::Event::END_DOCUMENT, {}, {});
  detail::HeapDestination destination;
  if (const auto copy = builder.close(destination)) require_sound(*copy);
}

void use_unverified(std::span<const std::byte> bytes, std::string_view symbols, const Choices& choices) {
  const auto header = detail::read_header(bytes);
  if (!header || !detail::check_external(*header, symbols)) return;
  const detail::Image image{&*header, symbols.data(), bytes.data()};
  for (const detail::Entry& entry : image.directory().first(std::min<std::size_t>(image.directory().size(), 2))) {
    if (!holds(*header, entry)) continue;
    use_arena(image.arena(entry), 0, choices);
    use_arena(image.arena(entry), static_cast<Address>(choices.line.size() % entry.cell_count), choices);
  }
  static_cast<void>(detail::seal_image(image));
}

void use_verified(const Document& document) {
  require(document.root().kind() == Kind::ELEMENT, "a verified document has a root");
  static_cast<void>(outline(document.node()) + document.root().text());
  static_cast<void>(std::tuple(document.declaration(), document.doctype(), document.warnings()));
  for (const Node node : document.node().descendants()) {
    const Node next = node.next_sibling();
    require(!next || (next.previous_sibling() == node && next.parent() == node.parent()), "siblings agree");
    require(next || node.parent().last_child() == node, "the last sibling is the last child");
    require(!node.first_child() || node.first_child().parent() == node, "a child knows its parent");
  }
}

Result<Bytes> image_of(const Document& document, const Choices& choices) {
  if (!choices.has('a')) return to_image(document);
  ArchiveBuilder<> builder;
  for (const std::string_view name : {"b", "a"}) static_cast<void>(builder.add(name, document));
  const auto archive = builder.close();
  return archive ? to_image(*archive) : archive.error();
}

void reseal(std::span<std::byte> bytes) {
  detail::Header header{};
  if (bytes.size() < sizeof header) return;
  std::memcpy(&header, bytes.data(), sizeof header);
  header.checksum = detail::image_checksum(header, bytes);
  std::memcpy(bytes.data(), &header, sizeof header);
}

/// Gives the bytes a header of the other layout, which makes their cells and names arbitrary.
void use_as_other_layout(std::span<std::byte> bytes, const LoadOptions& options) {
  detail::Header header{};
  if (bytes.size() < sizeof header) return;
  std::memcpy(&header, bytes.data(), sizeof header);
  header.layout = detail::other_layout.id;
  header.sizes = detail::other_layout.sizes;
  header.cells.size -= header.cells.size % detail::other_layout.cell_size;
  header.names.size -= header.names.size % detail::other_layout.name_size;
  std::memcpy(bytes.data(), &header, sizeof header);
  reseal(bytes);
  if (const auto converted = load_copy<Document>(bytes, options)) use_verified(*converted);
}

void check(std::string_view input) {
  const Choices choices(take_until(input, '\n'));
  const std::string_view text = take_until(input, '~');
  const auto document = choices.parse(text);
  const Result<Bytes> image = document ? image_of(*document, choices) : document.error();
  if (!image || image->size() > 0x2000) return;

  const std::size_t size = choices.has('t') ? text.size() * choices.line.size() % image->size() : image->size();
  std::vector<std::byte> bytes(image->begin(), image->begin() + size);
  const bool is_whole = size == image->size() && input.size() < 3;
  for (; input.size() >= 3 && size != 0; input.remove_prefix(3)) {
    std::uint16_t offset = 0;
    std::memcpy(&offset, input.data(), sizeof offset);
    bytes[offset % size] = static_cast<std::byte>(input[2]);
  }
  reseal(bytes);

  const bool is_external = choices.config.symbols == Symbols::EXTERN_REL && !choices.has('a');
  const LoadOptions options{.symbols = is_external ? text : ""};
  const auto loaded = load<Document>(bytes, options);
  const auto archive = load<Archive>(bytes, options);
  require(!is_whole || loaded || archive, "an image without edits loads");
  if (loaded) use_verified(*loaded);
  for (std::size_t index = 0; archive && index < archive->size(); ++index) {
    use_verified((*archive)[index]);
    require(archive->get(archive->name(index)).has_value(), "an archive finds its names");
  }
  use_unverified(bytes, options.symbols, choices);
  require(load_copy<Document>(bytes, options).has_value() || !loaded, "what loads in place loads as a copy");
  use_as_other_layout(bytes, options);
}

} // namespace
} // namespace fuzz

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  fuzz::check({data, size});
  return 0;
}

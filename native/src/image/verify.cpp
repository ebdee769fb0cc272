#include "image/verify.hpp"

#include "image/seal.hpp"

namespace VS_XML_NS::detail {
namespace {

class Verifier {
public:
  explicit Verifier(Image image)
      : image_(image), external_size_(image.header->external_size),
        symbols_end_(external_size_ + image.header->symbols.size),
        is_absolute_(image.header->mode == Symbols::EXTERN_ABS), names_(image.section<Name>(&Header::names)) {}

  [[nodiscard]] Status verify_cells() const {
    if (symbols_end_ > max_size ||
        !std::ranges::all_of(names_, [&](const Name& name) { return is_sound(name); })) {
      return damaged("a name lies outside its symbols");
    }
    std::uint64_t next_cell = 0;
    for (const Entry entry : image_.directory()) {
      if (!detail::holds(*image_.header, entry) || entry.first_cell != next_cell ||
          (entry.name_length != 0 && !holds(entry.name_offset, entry.name_length))) {
        return damaged("its directory leads outside it");
      }
      next_cell += entry.cell_count;
      const Arena arena = image_.arena(entry);
      if (!has_sound_top(arena) || !has_sound_nodes(arena)) return damaged("a cell has a broken link or view");
    }
    return success;
  }

  [[nodiscard]] Status verify_order() const {
    return is_sorted() ? success : Status(damaged("its directory is out of order"));
  }

private:
  [[nodiscard]] bool holds(std::uint64_t offset, std::uint64_t length) const {
    return offset < external_size_ ? is_absolute_ || offset + length <= external_size_
                                   : offset + length <= symbols_end_;
  }

  [[nodiscard]] bool is_sound(const Name& name) const {
    return holds(name.qualified.offset, name.qualified.length) && holds(name.uri.offset, name.uri.length) &&
           (name.local_start == 0 || name.local_start < name.qualified.length);
  }

  /// The document node, its children, and the properties after them.
  [[nodiscard]] bool has_sound_top(const Arena& arena) const {
    const Cell& document = arena[0];
    if (document.tag != tag_of(Kind::DOCUMENT) || document.name != 0 || document.parent != 0 ||
        document.extent != arena.end(0) || document.count >= document.extent) {
      return false;
    }
    std::size_t roots = 0;
    for (Address child = arena.content(0); child < arena.end(0); child = arena.end(child)) {
      if (arena[child].is_text()) return false;
      if (arena[child].kind() == Kind::ELEMENT) ++roots;
    }
    for (Address at = arena.end(0); at < arena.cell_count(); ++at) {
      const Cell& cell = arena[at];
      if (cell.tag != tag_of(Kind::PROPERTY) || cell.name > static_cast<std::uint32_t>(Property::WARNING) ||
          cell.parent != 0 || !holds(cell.extent, cell.count)) {
        return false;
      }
    }
    return roots == 1;
  }

  /// A cell's parent is the element before it, if that has more than itself; or else an ancestor of that cell,
  /// the nearest that reaches this far. Each cell is judged by its neighbours, so no branch follows the tree's
  /// shape.
  [[nodiscard]] bool has_sound_nodes(const Arena& arena) const {
    constexpr std::uint32_t known_bits = kind_mask | ascii_flag | plain_flag | id_flag;
    const std::uint64_t total = arena.end(0);
    bool sound = true;
    for (Address at = 1; at < total; ++at) {
      const Cell cell = arena[at];
      const std::uint32_t distance = cell.parent;
      if (distance - 1 >= at) return false;
      const Address owner = at - distance;
      const Cell parent = arena[owner];
      const bool is_element = cell.kind() == Kind::ELEMENT;
      const std::uint64_t extent = is_element ? std::uint32_t{cell.extent} : 1U;
      const std::uint64_t end = at + extent;
      const std::uint64_t parent_end = std::uint64_t{owner} + parent.extent;
      if (end > parent_end || end > total || extent == 0) return false;
      // The first cell inside an element, and the one after a subtree, must name the right parent.
      const std::uint32_t inner = arena[extent > 1 ? at + 1 : at].parent;
      const std::uint32_t after = arena[static_cast<Address>(end < parent_end ? end : at)].parent;
      sound &= (extent == 1) | (inner == 1);
      sound &= after == (end < parent_end ? end - owner : distance);
      sound &= parent.is_container() & (cell.is_attribute() == (distance <= parent.count));
      sound &= (cell.kind() != Kind::DOCUMENT) & (cell.kind() < Kind::PROPERTY) & ((cell.tag & ~known_bits) == 0);
      sound &= (cell.name < names_.size()) &
               ((is_element & (cell.count < extent)) | (!is_element & holds(cell.extent, cell.count)));
    }
    return sound;
  }

  [[nodiscard]] bool is_sorted() const {
    const std::span<const Entry> entries = image_.directory();
    std::string_view previous;
    for (std::size_t index = 0; index < entries.size(); ++index) {
      const std::uint32_t sorted = entries[index].sorted;
      if (sorted >= entries.size()) return false;
      const std::string_view name =
          image_.arena({}).string(entries[sorted].name_offset, entries[sorted].name_length);
      if (index != 0 && name <= previous) return false;
      previous = name;
    }
    return true;
  }

  Image image_;
  std::uint64_t external_size_;
  std::uint64_t symbols_end_;
  bool is_absolute_;
  std::span<const Name> names_;
};

} // namespace

Status verify_cells(Image image) { return Verifier(image).verify_cells(); }

Status verify_structure(Image image) {
  const Status sound = verify_cells(image);
  return sound ? Verifier(image).verify_order() : sound;
}

Status verify_checksum(const Header& header, std::span<const std::byte> bytes) {
  if (header.size != bytes.size()) return damaged("it is longer than its header says");
  if ((header.flags & sealed_flag) == 0 || image_checksum(header, bytes) != header.checksum)
    return damaged("its checksum does not match");
  return success;
}

Status verify(Image image, std::size_t size) {
  const Header& header = *image.header;
  if (const Status whole = verify_checksum(header, {image.start, size}); !whole) return whole;
  if (external_checksum(image) != header.external_checksum) return wrong_symbols();
  return verify_structure(image);
}

} // namespace VS_XML_NS::detail

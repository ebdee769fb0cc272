#include "image/isolate.hpp"

#include "support/format.hpp"
#include "support/hash.hpp"

namespace VS_XML_NS::detail {
namespace {

class Isolator {
public:
  explicit Isolator(const Arena& source) : source_(source) {}

  bool copy() {
    if (!cells_.append({&source_[0], source_.cell_count()}) || !new_index_.fill_to(source_.name_count()) ||
        !names_.push({})) {
      return false;
    }
    for (Cell& cell : cells_) {
      View value = cell.value();
      if (!cell.is_container() && !move_string(value)) return false;
      cell.set_value(value);
      if (cell.kind() != Kind::PROPERTY && !move_name(cell)) return false;
    }
    return true;
  }

  [[nodiscard]] Sections sections(const Entry& entry) const { return {cells_, symbols_, names_, {&entry, 1}}; }

private:
  struct Moved {
    View from;
    std::uint32_t to;
  };

  /// A string that the source stores once, such as a namespace, is stored once here too.
  bool move_string(View& view) {
    const std::string_view text = source_.string(view);
    const std::uint32_t hash = hash_object(view);
    const Moved* const known = moved_.find(hash, [&](const Moved& other) {
      return other.from.offset == view.offset && other.from.length == view.length;
    });
    const std::uint32_t offset = known != nullptr ? known->to : static_cast<std::uint32_t>(symbols_.size());
    if (known == nullptr && (!moved_.insert(hash, {view, offset}) || !symbols_.append(text))) return false;
    view = {offset, static_cast<std::uint32_t>(text.size())};
    return true;
  }

  bool move_name(Cell& cell) {
    const std::uint32_t old = cell.name;
    if (old == 0 || old >= new_index_.size()) return true;
    if (new_index_[old] == 0) {
      Name name = source_.name_at(old);
      new_index_[old] = static_cast<std::uint32_t>(names_.size());
      if (!move_string(name.qualified) || !move_string(name.uri) || !names_.push(name)) return false;
    }
    cell.name = new_index_[old];
    return true;
  }

  const Arena& source_;
  Buffer<Cell> cells_;
  Buffer<char> symbols_;
  Buffer<Name> names_;
  Buffer<std::uint32_t> new_index_;
  HashIndex<Moved> moved_;
};

} // namespace

Result<Image> isolate(const Header& header, const Arena& document, Destination& destination) {
  Isolator isolator(document);
  if (!isolator.copy()) return out_of_memory();
  const Entry entry{0, document.cell_count(), 0, 0, 0};
  const Sections sections = isolator.sections(entry);
  std::byte* const block = destination.allocate(packed_size(sections));
  if (block == nullptr) return out_of_memory();
  pack(header, sections, block);
  return Image{reinterpret_cast<const Header*>(block)};
}

} // namespace VS_XML_NS::detail

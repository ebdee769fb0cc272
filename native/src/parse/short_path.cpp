#include "parse/short_path.hpp"

#include "support/characters.hpp"

namespace VS_XML_NS::detail {
namespace {

/// How many bytes of input are sure to fit. `<a>x` makes the most records, and values are copied in whole pieces.
std::size_t room_for_input(Storage& storage) {
  const std::size_t room = std::min({2 * storage.records.room(), storage.pool().room(), std::size_t{max_count}});
  return room - std::min(room, 2 * piece_size);
}

/// Skips blanks, eight at a time: attributes on lines of their own are deeply indented.
VS_XML_INLINE const char* skip_blanks(const char* at) {
  for (;; at += 8) {
    const std::uint64_t others = load_word(at) ^ 0x2020'2020'2020'2020;
    if (others != 0) return at + std::countr_zero(others) / 8;
  }
}

/// Copies at least one piece.
VS_XML_INLINE void copy_pieces(char* to, const char* from, std::size_t size) {
  std::size_t done = 0;
  do copy_piece(to + done, from + done);
  while ((done += piece_size) < size);
}

/// What a stop of text stands for; of length 0 where that takes the general code.
VS_XML_INLINE Character character_at(const ShortPath& path, const char* stop) {
  if (*stop == '&') return path.assembler.storage.decoded_predefined({stop, piece_size});
  if (*stop == '>') return stop[-1] == ']' ? Character{} : Character{'>', 1};
  return path.is_input ? Character{'\n', stop[1] == '\n' ? 2U : 1U} : Character{};
}

struct CopiedText {
  /// The '<' after the text, or null if the text is left to the general code.
  const char* stop;
  std::size_t size;
};

/// Text with predefined entities, carriage returns or '>'. Inlined, it would be compiled as cold code.
VS_XML_NOINLINE CopiedText copy_text(const ShortPath& path, const char* at, const char* limit, char* out) {
  const Bitmap stops = path.text.text_stops;
  for (std::size_t size = 0;;) {
    const char* const stop = stops.next(at);
    if (stop >= limit) return {};
    copy_pieces(out + size, at, length(at, stop));
    size += length(at, stop);
    if (*stop == '<') return {stop, size};
    const Character meant = character_at(path, stop);
    if (meant.length == 0) return {};
    out[size++] = static_cast<char>(meant.point);
    at = stop + meant.length;
  }
}

/// One run of the short path. A step that returns false has written only to memory that is not in use yet. The
/// productions are the parts of the standard's that it reads.
class Run {
public:
  VS_XML_INLINE Run(const ShortPath& path, const char* at)
      : at_(at), limit_(at + std::min(length(at, path.limit), room_for_input(path.assembler.storage))),
        path_(path), text_(path.text), names_(path.names), assembler_(path.assembler),
        scope_(assembler_.scope.size()), symbols_(assembler_.storage.pool().data()), top_(&assembler_.current()),
        bottom_(assembler_.open.data() + path.floor + 1),
        ceiling_(assembler_.open.data() + std::min(path.max_depth, assembler_.open.capacity() - 1)),
        next_{assembler_.storage.records.end(), assembler_.storage.pool().size(),
              static_cast<std::uint32_t>(assembler_.storage.records.end() - top_->record)} {}

  // content ::= CharData? (element CharData?)*
  VS_XML_INLINE const char* read() {
    const std::uintptr_t lookahead = path_.lookahead;
    while ((*at_ == '<' ? at_ < limit_ : character_data()) && (at_[1] == '/' ? end_tag() : start_tag()))
      prefetch(reinterpret_cast<std::uintptr_t>(at_) + lookahead);
    assembler_.storage.records.set_end(next_.record);
    assembler_.storage.pool().truncate(next_.offset);
    assembler_.open.set_end(top_ + 1);
    return at_;
  }

private:
  /// Where the next node goes.
  struct Place {
    Record* record;
    /// Among the symbols.
    std::size_t offset;
    /// How many records back its parent stands.
    std::uint32_t parent;

    /// The value stands at `offset` already.
    VS_XML_INLINE void add(std::uint32_t tag, std::uint32_t name, std::size_t size) {
      *record++ = {tag, name, parent++, static_cast<std::uint32_t>(offset), static_cast<std::uint32_t>(size)};
      offset += size;
    }
  };

  VS_XML_INLINE void add_value(Place& place, Kind kind, std::uint32_t name, const char* value,
                               std::size_t size) const {
    char* const out = symbols_ + place.offset;
    copy_piece(out, value);
    bool is_ascii = text_.non_ascii.is_clear_near(value, size);
    if (size > piece_size) {
      copy_pieces(out + piece_size, value + piece_size, size - piece_size);
      is_ascii = text_.non_ascii.is_clear(value, size);
    }
    place.add(tag_of(kind) + plain_flag + ascii_flag * is_ascii, name, size);
  }

  // CharData ::= (#xD #xA)? [^<&>#xD]*, or what `copy_text` takes
  VS_XML_INLINE bool character_data() {
    const char* start = at_;
    const char* stop = text_.text_stops.next(start);
    if (*stop != '<') [[unlikely]] {
      if (path_.is_input && start[0] == '\r' && start[1] == '\n') stop = text_.text_stops.next(++start);
      if (*stop != '<') return text_with_stops();
    }
    if (stop >= limit_) [[unlikely]]
      return false;
    add_value(next_, Kind::TEXT, 0, start, length(start, stop));
    at_ = stop;
    return true;
  }

  VS_XML_INLINE bool text_with_stops() {
    const auto [stop, size] = copy_text(path_, at_, limit_, symbols_ + next_.offset);
    if (stop == nullptr) return false;
    next_.add(tag_of(Kind::TEXT) + ascii_flag * text_.non_ascii.is_clear(at_, length(at_, stop)), 0, size);
    at_ = stop;
    return true;
  }

  // STag         ::= '<' Name (S Attribute)* S? '>'
  // EmptyElemTag ::= '<' Name (S Attribute)* S? '/>'
  VS_XML_INLINE bool start_tag() {
    const char* at = text_.name_stops.next(at_ + 1);
    const std::size_t size = length(at_ + 1, at);
    Spelling* const name = names_.find(at_ + 1, size);
    if (name == nullptr || !name->as_element.holds() || name->attribute_list != nullptr) [[unlikely]]
      return false;
    if (top_ >= ceiling_) [[unlikely]]
      return false;
    Record* const record = next_.record;
    *record = {tag_of(Kind::ELEMENT), name->as_element.name, next_.parent, 0, 0};
    top_[1] = {name, at_, record, scope_, static_cast<std::uint32_t>(size)};
    Place inside{record + 1, next_.offset, 1};
    if (*at != '>') {
      if (!attributes(at, inside)) [[unlikely]]
        return false;
      record->count = inside.parent - 1;
      if (*at == '/') {
        if (at[1] != '>') [[unlikely]]
          return false;
        next_ = inside;
        close(*record);
        at_ = at + 2;
        return true;
      }
    }
    ++top_;
    next_ = inside;
    at_ = at + 1;
    return true;
  }

  /// Moves `at` to the '>' or '/' after them.
  VS_XML_INLINE bool attributes(const char*& at, Place& place) const {
    std::uint64_t seen = 0;
    do {
      // Names start with a byte above '>', but for those with a leading colon, which are not read here.
      if (*at == ' ' && static_cast<unsigned char>(at[1]) > '>') [[likely]] {
        ++at;
      } else {
        if (!is_space(*at)) return *at == '/' || *at == '>';
        at = skip_blanks(at + 1);
        if (static_cast<unsigned char>(*at) <= '>') continue;
      }
      if (!attribute(at, place, seen)) [[unlikely]]
        return false;
    } while (*at != '>');
    return true;
  }

  // `seen` has a bit for each name so far, which it may share with other names.
  // Attribute ::= Name '=' ('"' [^<&"'#x9#xA#xD]* '"' | "'" [^<&"'#x9#xA#xD]* "'")
  VS_XML_INLINE bool attribute(const char*& at, Place& place, std::uint64_t& seen) const {
    // No name holds a stop of values, so the first is the opening quote.
    const auto [quote, stop] = text_.value_stops.next_two(at);
    if (*quote != *stop || !is_quote(*quote) || quote[-1] != '=' || stop >= limit_) [[unlikely]]
      return false;
    const Spelling* const name = names_.find(at, length(at, quote - 1));
    if (name == nullptr || !name->as_attribute.holds() || name->as_attribute.name != name->as_attribute.twin)
        [[unlikely]]
      return false;
    const std::uint32_t index = name->as_attribute.name;
    const std::uint64_t before = std::exchange(seen, seen | std::uint64_t{1} << index % 64);
    if (seen == before && may_repeat(index, place)) [[unlikely]]
      return false;
    add_value(place, Kind::ATTRIBUTE, index, quote + 1, length(quote + 1, stop));
    at = stop + 1;
    return true;
  }

  /// A long list of attributes is not searched.
  VS_XML_INLINE static bool may_repeat(std::uint32_t name, Place place) {
    constexpr std::uint32_t longest_list = 32;
    return place.parent > longest_list || std::any_of(place.record - place.parent + 1, place.record,
                                                      [&](const Record& other) { return other.name == name; });
  }

  // ETag ::= '</' Name '>'
  VS_XML_INLINE bool end_tag() {
    const char* const at = at_ + 2;
    const std::size_t size = top_->name_size;
    if (top_ == bottom_ || at + size >= limit_ || at[size] != '>' || !top_->name->matches_padded(at, size))
        [[unlikely]]
      return false;
    close(*top_->record);
    --top_;
    at_ = at + size + 1;
    return true;
  }

  VS_XML_INLINE void close(Record& element) {
    element.extent = next_.parent;
    next_.parent += element.parent;
  }

  const char* at_;
  /// No tag starts and no value ends here or later, which stands in for every check of capacity.
  const char* const limit_;
  const ShortPath& path_;
  const MarkedText text_;
  const NameCache& names_;
  Assembler& assembler_;
  const std::uint32_t scope_;
  char* const symbols_;
  Assembler::Element* top_;
  const Assembler::Element* const bottom_;
  const Assembler::Element* const ceiling_;
  Place next_;
};

} // namespace

const char* ShortPath::read(const char* at) const { return Run(*this, at).read(); }

VS_XML_WITH_AVX2 const char* ShortPath::read_with_avx2(const char* at) const { return Run(*this, at).read(); }

} // namespace VS_XML_NS::detail

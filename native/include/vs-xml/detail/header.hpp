// The header that stands before every image, in memory and on disk; docs/format.md describes it.
#pragma once

#include <array>

#include <vs-xml/layout.hpp>

namespace VS_XML_NS::detail {

inline constexpr std::array<char, 8> image_magic{'\x89', 'V', 'S', 'X', 'M', 'L', '\r', '\n'};
inline constexpr std::uint16_t format_version = 1;
inline constexpr std::uint16_t byte_order_mark = 0x0102;
inline constexpr std::array<std::uint8_t, 4> type_sizes{sizeof(delta_ptr_t), sizeof(xml_size_t),
                                                        sizeof(xml_count_t), sizeof(xml_enum_size_t)};

/// The sizes in one of the two layouts, for images of the other one than this build's.
struct Layout {
  std::uint8_t id;
  std::array<std::uint8_t, 4> sizes;
  std::size_t cell_size;
  std::size_t name_size;
};
inline constexpr std::array<Layout, 2> layouts{{{0, {4, 4, 4, 4}, 20, 20}, {1, {4, 4, 3, 1}, 15, 17}}};
inline constexpr Layout own_layout = layouts[VS_XML_LAYOUT];
inline constexpr Layout other_layout = layouts[1 - VS_XML_LAYOUT];
static_assert(own_layout.sizes == type_sizes && own_layout.cell_size == sizeof(Cell) &&
              own_layout.name_size == sizeof(Name));

inline constexpr std::size_t image_alignment = 8;

enum class Content : std::uint8_t { TREE, DOCUMENT, ARCHIVE };

inline constexpr std::uint8_t comments_flag = 0x01;
inline constexpr std::uint8_t instructions_flag = 0x02;
inline constexpr std::uint8_t raw_strings_flag = 0x04;
inline constexpr std::uint8_t namespaces_flag = 0x08;
/// The sections are packed and the checksums are filled in.
inline constexpr std::uint8_t sealed_flag = 0x10;
inline constexpr std::uint8_t known_flags = 0x1F;

/// With `EXTERN_ABS`, offsets below this one index the table of addresses.
inline constexpr std::uint32_t address_table_span = 1U << 30;

/// Bytes, counted from the start of the header.
struct Section {
  std::uint64_t offset;
  std::uint64_t size;
};

/// One document of the image.
struct Entry {
  std::uint64_t first_cell;
  std::uint32_t cell_count;
  /// In a batch of records, whose names are empty, this is the address of the record.
  std::uint32_t name_offset;
  std::uint32_t name_length;
  /// Entry `i` holds the index of the entry whose name is the `i`th in byte order.
  std::uint32_t sorted;
};

/// Where a node stands in the input; line 0 for nowhere. A stream can be longer than 32 bits count.
template <class Number> struct BasicPlace {
  Number line;
  Number column;
  Number offset;
  Number end;
};
using Place = BasicPlace<std::uint32_t>;
/// In a batch of records.
using WidePlace = BasicPlace<std::uint64_t>;

struct Header {
  std::array<char, 8> magic;
  std::uint16_t version;
  std::uint16_t byte_order;
  std::uint8_t layout;
  Content content;
  Symbols mode;
  std::uint8_t flags;
  std::array<std::uint8_t, 4> sizes;
  std::uint32_t reserved;
  std::uint64_t size;
  std::uint64_t checksum;
  /// Offsets below this one are in the caller's memory; the rest, less this, are in `symbols`.
  std::uint64_t external_size;
  std::uint64_t external_checksum;
  /// Where a `Place` for each cell starts, or 0. Sealing leaves them out.
  std::uint64_t places;
  Section cells;
  Section symbols;
  Section names;
  Section directory;
};

static_assert(sizeof(Header) == 128 && sizeof(Entry) == 24);

constexpr std::size_t aligned(std::size_t size) { return (size + image_alignment - 1) & ~(image_alignment - 1); }

} // namespace VS_XML_NS::detail

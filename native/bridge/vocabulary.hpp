#pragma once

#include <array>

#include "support/hash.hpp"
#include "support/region.hpp"

namespace VS_XML_NS::bridge {

/// The keys and the shapes of the plain objects so far. They outlive a document, and `lib` knows them by number,
/// so that it makes the string of a key, and the code for a shape, only once.
class Vocabulary {
public:
  static constexpr std::uint32_t unnumbered = UINT32_MAX;

  struct Key {
    std::string_view text;
    /// Numbers are given in the order in which `lib` first meets keys.
    std::uint32_t number = unnumbered;
    /// Notes of the planner's, valid for the object and for the plan that have these stamps.
    std::uint32_t group = 0;
    std::uint64_t object_stamp = 0;
    std::uint64_t listed_stamp = 0;
  };

  /// The key of an element's or an attribute's name in the image of the plan with this stamp.
  struct KeyOfName {
    std::uint64_t plan_stamp = 0;
    std::uint32_t name = 0;
    Key* key = nullptr;
  };

  /// Null when memory runs out.
  Key* key(std::string_view text);
  std::uint32_t next_key_number() { return numbered_keys_++; }

  /// The number of the shape with these keys in this order. A new one gets the next; `unnumbered` when memory runs
  /// out.
  std::uint32_t shape(std::span<Key* const> keys);
  [[nodiscard]] std::size_t shape_count() const { return shapes_.size(); }

  /// No two are the same.
  std::uint64_t next_stamp() { return ++last_stamp_; }
  KeyOfName& slot_of_name(std::uint32_t name) { return keys_of_names_[name % keys_of_names_.size()]; }

  /// One plan may add any number of keys and shapes. After it, all are forgotten if there are too many to keep.
  [[nodiscard]] bool is_crowded() const { return bytes_ > (std::size_t{1} << 20) || shape_count() > 4096; }
  void clear();

  /// Scratch memory of the planner's.
  struct Group {
    Key* key;
    std::uint32_t kind;
    std::uint32_t count;
    std::uint32_t first_part;
    std::uint32_t last_part;
  };
  struct Part {
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t next;
  };
  detail::Buffer<Group> groups;
  detail::Buffer<Part> parts;
  detail::Buffer<Key*> shape_keys;
  detail::Buffer<std::uint32_t> words;
  detail::Buffer<void*> strings;

private:
  struct Shape {
    Key* const* keys;
    std::uint32_t size;
    std::uint32_t number;
  };

  detail::Region region_;
  detail::HashIndex<Key*> keys_;
  detail::HashIndex<Shape> shapes_;
  std::array<KeyOfName, 1024> keys_of_names_{};
  std::size_t bytes_ = 0;
  std::uint32_t numbered_keys_ = 0;
  std::uint64_t last_stamp_ = 0;
};

} // namespace VS_XML_NS::bridge

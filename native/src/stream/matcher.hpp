#pragma once

#include <vs-xml/detail/name_pattern.hpp>

#include "assemble/storage.hpp"
#include "support/characters.hpp"

namespace VS_XML_NS::detail {

/// Decides which start tags begin a record.
class Matcher {
public:
  bool read(std::string_view match, Failure& failure) {
    if (!text_.append(match)) return failure.out_of_memory();
    std::string_view rest = text_.view();
    is_path_ = rest.starts_with('/');
    do {
      rest.remove_prefix(is_path_ ? 1 : 0);
      const std::size_t after_uri = rest.starts_with('{') ? rest.find('}') : 0;
      const std::string_view step = rest.substr(0, is_path_ ? rest.find('/', after_uri) : std::string_view::npos);
      const NamePattern pattern(step);
      if (step != "*" && !(pattern.uri ? is_local_name(pattern.name) : is_name(step))) {
        return failure.set(ErrorCode::INVALID_NAME, nullptr,
                           "'{}' is neither a name nor an absolute path of names, such as /rss/channel/item",
                           {Quoted{match}});
      }
      if (!steps_.push(pattern)) return failure.out_of_memory();
      rest.remove_prefix(step.size());
    } while (!rest.empty());
    return true;
  }

  /// Sees each start tag outside the records, with the number of elements around it.
  bool begins_record(const Storage& storage, const Name& name, std::size_t depth) {
    if (!is_path_) return matches(steps_[0], storage, name);
    matched_ = std::min(matched_, depth);
    if (matched_ == depth && depth < steps_.size() && matches(steps_[depth], storage, name)) ++matched_;
    return matched_ == steps_.size();
  }

private:
  static bool matches(const NamePattern& step, const Storage& storage, const Name& name) {
    const std::string_view qualified = storage.string(name.qualified);
    return step.name == "*" ||
           step.matches(qualified, qualified.substr(name.local_start), storage.string(name.uri));
  }

  Buffer<char> text_;
  Buffer<NamePattern> steps_;
  bool is_path_ = false;
  /// How many of the open elements follow the path.
  std::size_t matched_ = 0;
};

} // namespace VS_XML_NS::detail

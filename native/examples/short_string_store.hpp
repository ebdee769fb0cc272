#pragma once

#include <vs-xml/options.hpp>

namespace example {

/// A store for `COMPRESS_CUSTOM` that shares labels and short values. Long values rarely repeat, so it does not
/// spend time on looking for them.
class ShortStringStore {
public:
  std::optional<std::size_t> intern(std::string_view text, VS_XML_NS::SymbolRole role) {
    if (role == VS_XML_NS::SymbolRole::LABEL || text.size() <= 16) {
      if (const auto known = offsets_.find(text); known != offsets_.end()) return known->second;
      offsets_.emplace(text, bytes_.size());
    }
    bytes_ += text;
    return bytes_.size() - text.size();
  }

  [[nodiscard]] std::string_view bytes() const { return bytes_; }

private:
  std::string bytes_;
  VS_XML_NS::Map<std::size_t> offsets_;
};

} // namespace example

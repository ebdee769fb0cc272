#pragma once

#include <optional>
#include <string_view>

#include <vs-xml/config.hpp>

namespace VS_XML_NS::detail {

/// A name that a caller asks for: as written, `{uri}local` or `{*}local`.
struct NamePattern {
  explicit NamePattern(std::string_view text) : name(text) {
    const std::size_t close = text.starts_with('{') ? text.rfind('}') : std::string_view::npos;
    if (close == std::string_view::npos) return;
    uri = text.substr(1, close - 1);
    name = text.substr(close + 1);
  }

  [[nodiscard]] bool matches(std::string_view qualified, std::string_view local, std::string_view its_uri) const {
    return uri ? local == name && (*uri == "*" || *uri == its_uri) : qualified == name;
  }

  std::string_view name;
  std::optional<std::string_view> uri;
};

} // namespace VS_XML_NS::detail

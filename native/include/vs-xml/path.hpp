#pragma once

#include <vs-xml/detail/language.hpp>
#if VS_XML_HAS_CXX20

#include <concepts>
#include <string>
#include <string_view>

#include <vs-xml/config.hpp>

namespace VS_XML_NS {

/// A parameter that names a file: a UTF-8 string of any kind, or a `std::filesystem::path`.
/// It does not copy a `const char*`, so it is for passing, not for keeping.
class Path {
public:
  template <std::convertible_to<const char*> Pointer> Path(Pointer&& path) {
    const char* const pointer = std::forward<Pointer>(path);
    borrowed_ = pointer != nullptr ? pointer : "";
  }
  template <std::convertible_to<std::string_view> String>
    requires(!std::convertible_to<String, const char*>)
  Path(const String& path) : owned_(std::string_view(path)) {}
  /// A template, so that only those who use it need <filesystem>.
  template <class FilesystemPath>
    requires requires(const FilesystemPath& path) { path.u8string(); }
  Path(const FilesystemPath& path) {
    const auto text = path.u8string();
    owned_.assign(text.begin(), text.end());
  }

  /// For the library's own use. A NUL follows the text.
  [[nodiscard]] std::string_view text() const {
    return borrowed_ != nullptr ? borrowed_ : std::string_view(owned_);
  }

private:
  const char* borrowed_ = nullptr;
  std::string owned_;
};

} // namespace VS_XML_NS

#endif

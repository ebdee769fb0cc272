#pragma once

#include <vs-xml/detail/language.hpp>
#if VS_XML_HAS_CXX20

#include <functional>
#include <string>
#include <string_view>

#include <vs-xml/config.hpp>

#if VS_XML_USE_GTL
#include <gtl/phmap.hpp>
#else
#include <unordered_map>
#endif

namespace VS_XML_NS {
namespace detail {

struct StringHash {
  using is_transparent = void;
  std::size_t operator()(std::string_view text) const { return std::hash<std::string_view>()(text); }
};

} // namespace detail

/// The tables that callers fill: entities, namespaces and variables. The library only reads them, and
/// keeps its own data in containers that report a failed allocation as a value.
template <class Value>
#if VS_XML_USE_GTL
using Map = gtl::flat_hash_map<std::string, Value, detail::StringHash, std::equal_to<>>;
#else
using Map = std::unordered_map<std::string, Value, detail::StringHash, std::equal_to<>>;
#endif

} // namespace VS_XML_NS

#endif

#pragma once

#include <vs-xml/error.hpp>

namespace VS_XML_NS::detail {

/// How many bytes before the position an excerpt shows at most.
inline constexpr std::size_t excerpt_reach = 56;

/// The part of a line around `text[at]`, and a second line with a caret under that byte.
Excerpt make_excerpt(std::string_view text, std::size_t at);

} // namespace VS_XML_NS::detail

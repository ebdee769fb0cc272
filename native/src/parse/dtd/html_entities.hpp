#pragma once

#include <optional>

#include <vs-xml/error.hpp>

namespace VS_XML_NS::detail {

/// At most two characters.
using HtmlText = FixedText<8>;

/// What HTML's named character reference `&name;` stands for.
std::optional<HtmlText> find_html_entity(std::string_view name);

} // namespace VS_XML_NS::detail

#include <vs-xml/parse.hpp>

bool is_xml(std::string_view text) { return VS_XML_NS::parse(text).has_value(); }

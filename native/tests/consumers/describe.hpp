#pragma once

#include <vs-xml/vs-xml.hpp>

#define SPELLED(name) #name
#define EXPANDED(name) SPELLED(name)

/// The namespace and the layout of the library, and a document that has been through every part of it.
static std::string describe() {
  const auto parsed = VS_XML_NS::parse("<b>t</b>").value();
  const auto built = VS_XML_NS::DocumentBuilder<>().begin("a").append(parsed.root()).end().close().value();
  const auto image = VS_XML_NS::to_image(built).value();
  return EXPANDED(VS_XML_NS) " " EXPANDED(VS_XML_LAYOUT) " " + to_string(VS_XML_NS::load(image).value()).value();
}

#include "call.hpp"

namespace {

Napi::Object initialise(Napi::Env /*env*/, Napi::Object exports) {
  using namespace VS_XML_NS::addon;
  define_layout(exports);
  define_parsing(exports);
  define_building(exports);
  define_images(exports);
  define_querying(exports);
  define_streaming(exports);
  define_async_parsing(exports);
  return exports;
}

} // namespace

NODE_API_MODULE(vs_xml, initialise)

// WebAssembly is built without files.
#include "image/file.hpp"

#ifdef __wasi__

namespace VS_XML_NS::detail {

Result<Bytes> map_file(const char* /*path*/) { return Error(ErrorCode::IO, "This build has no files"); }

Status replace_file(const char* /*path*/, std::span<const std::byte> /*bytes*/) {
  return Error(ErrorCode::IO, "This build has no files");
}

} // namespace VS_XML_NS::detail

#endif

// Files, in file_posix.cpp, file_windows.cpp and file_none.cpp. Paths are UTF-8.
#pragma once

#include <vs-xml/stored.hpp>

namespace VS_XML_NS::detail {

/// A private mapping: writing to it changes no file. On POSIX, what cannot be mapped, such as a pipe, is read.
Result<Bytes> map_file(const char* path);

/// Writes a file beside `path`, syncs it, and renames it to `path`.
Status replace_file(const char* path, std::span<const std::byte> bytes);

} // namespace VS_XML_NS::detail

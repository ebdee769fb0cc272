#include "image/file.hpp"

#ifdef _WIN32

#include <atomic>
#include <memory>

#define WIN32_LEAN_AND_MEAN
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>

#include "support/buffer.hpp"
#include "support/format.hpp"

namespace VS_XML_NS::detail {
namespace {

using Handle = std::unique_ptr<void, decltype([](HANDLE handle) { CloseHandle(handle); })>;

Error failed(std::string_view action, const char* path) {
  const DWORD code = GetLastError();
  char cause[160];
  const DWORD size =
      FormatMessageA(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK,
                     nullptr, code, MAKELANGID(LANG_ENGLISH, SUBLANG_ENGLISH_US), cause, sizeof cause, nullptr);
  return make_error(ErrorCode::IO, "Cannot {} {}: {}(error {})",
                    {action, shortened(path, 280), std::string_view(cause, size), code});
}

/// Appends `text` as UTF-16, with a NUL in the room after it.
bool widen(std::string_view text, Buffer<wchar_t>& wide) {
  if (!wide.reserve(text.size() + 1)) return false;
  const int size = static_cast<int>(text.size());
  wide.set_end(wide.end() + MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.end(), size));
  *wide.end() = L'\0';
  return true;
}

Handle create(const Buffer<wchar_t>& path, DWORD access, DWORD disposition) {
  HANDLE file = CreateFileW(path.data(), access, FILE_SHARE_READ | FILE_SHARE_DELETE, nullptr, disposition,
                            FILE_ATTRIBUTE_NORMAL, nullptr);
  return Handle(file == INVALID_HANDLE_VALUE ? nullptr : file);
}

bool write_all(HANDLE file, std::span<const std::byte> bytes) {
  for (DWORD count = 0; !bytes.empty(); bytes = bytes.subspan(count)) {
    if (WriteFile(file, bytes.data(), static_cast<DWORD>(std::min<std::size_t>(bytes.size(), 1U << 30)), &count,
                  nullptr) == 0)
      return false;
  }
  return FlushFileBuffers(file) != 0;
}

} // namespace

Result<Bytes> os::map_file(const char* path) {
  Buffer<wchar_t> wide;
  if (!widen(path, wide)) return out_of_memory();
  const Handle file = create(wide, GENERIC_READ, OPEN_EXISTING);
  LARGE_INTEGER size{};
  if (!file || GetFileSizeEx(file.get(), &size) == 0) return failed("open", path);
  if (size.QuadPart == 0) return Bytes();
  const Handle mapping(CreateFileMappingW(file.get(), nullptr, PAGE_WRITECOPY, 0, 0, nullptr));
  void* const view = mapping ? MapViewOfFile(mapping.get(), FILE_MAP_COPY, 0, 0, 0) : nullptr;
  if (view == nullptr) return failed("map", path);
  return Bytes({static_cast<std::byte*>(view), static_cast<std::size_t>(size.QuadPart)},
               [](void* block, std::size_t) { UnmapViewOfFile(block); });
}

// Windows lets nobody cut a mapped file short.
Result<Bytes> os::read_file(const char* path, std::size_t /*most*/) { return os::map_file(path); }

Status os::replace_file(const char* path, std::span<const std::byte> bytes) {
  static std::atomic<std::uint32_t> serial = 0;
  Buffer<wchar_t> target;
  Buffer<wchar_t> temporary;
  if (!widen(path, target)) return out_of_memory();
  Handle file;
  do {
    temporary.clear();
    // The name is short, since that of the target may be as long as a name can be.
    const std::string_view folder(path, std::string_view(path).find_last_of("/\\:") + 1);
    if (!widen(folder, temporary) ||
        !widen(format(".vs-xml-{}-{}.tmp", {GetCurrentProcessId(), ++serial}).view(), temporary))
      return out_of_memory();
    file = create(temporary, GENERIC_WRITE, CREATE_NEW);
  } while (!file && GetLastError() == ERROR_FILE_EXISTS);
  if (!file) return failed("write", path);

  if (write_all(file.get(), bytes)) {
    file.reset();
    if (MoveFileExW(temporary.data(), target.data(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) != 0)
      return success;
  }
  const Error error = failed("write", path);
  file.reset();
  DeleteFileW(temporary.data());
  return error;
}

} // namespace VS_XML_NS::detail

#endif

#include "image/file.hpp"

#ifndef _WIN32

#include <atomic>
#include <cerrno>
#include <climits>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#if VS_XML_HAS_MMAP
#include <sys/mman.h>
#endif

#include "support/buffer.hpp"
#include "support/format.hpp"

namespace VS_XML_NS::detail {
namespace {

class Descriptor {
public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(); }

  [[nodiscard]] int get() const { return number_; }
  bool close() { return number_ < 0 || ::close(std::exchange(number_, -1)) == 0; }

private:
  int number_;
};

Error failed(std::string_view action, const char* path) {
  return make_error(ErrorCode::IO, "Cannot {} {}: {}", {action, shortened(path, 300), std::strerror(errno)});
}

Result<Bytes> read_all(int file, const char* path) {
  Buffer<std::byte> bytes;
  for (;;) {
    if (!bytes.reserve(std::size_t{64} << 10)) return out_of_memory();
    const ssize_t count = ::read(file, bytes.end(), std::min<std::size_t>(bytes.room(), INT_MAX));
    if (count == 0) break;
    if (count < 0 && errno != EINTR) return failed("read", path);
    if (count > 0) bytes.set_end(bytes.end() + count);
  }
  const std::size_t size = bytes.size();
  return Bytes({bytes.detach(), size}, release);
}

bool write_all(int file, std::span<const std::byte> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(file, bytes.data(), std::min<std::size_t>(bytes.size(), INT_MAX));
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
  return true;
}

bool sync(int file) {
#ifdef F_FULLFSYNC
  // On macOS, fsync leaves the data in the drive's cache.
  if (::fcntl(file, F_FULLFSYNC) == 0) return true;
#endif
  return ::fsync(file) == 0;
}

/// The new file takes the place of the old one, so it takes its owner, as far as it may, and its permissions.
void inherit(int file, const struct stat& old) {
#if VS_XML_HAS_FILE_OWNER
  [[maybe_unused]] const int owned = ::fchown(file, old.st_uid, old.st_gid);
#endif
  ::fchmod(file, old.st_mode & 0777);
}

} // namespace

Result<Bytes> map_file(const char* path) {
  const Descriptor file(::open(path, O_RDONLY | O_CLOEXEC));
  struct stat status{};
  if (file.get() < 0 || ::fstat(file.get(), &status) != 0) return failed("open", path);
#if VS_XML_HAS_MMAP
  if (S_ISREG(status.st_mode) && status.st_size > 0) {
    const auto size = static_cast<std::size_t>(status.st_size);
    void* const mapping =
        ::mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_NORESERVE, file.get(), 0);
    if (mapping != MAP_FAILED) {
      return Bytes({static_cast<std::byte*>(mapping), size},
                   [](void* block, std::size_t length) { ::munmap(block, length); });
    }
  }
#endif
  return read_all(file.get(), path);
}

Status replace_file(const char* path, std::span<const std::byte> bytes) {
  struct stat old{};
  const bool exists = ::stat(path, &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    // A device or a pipe is written to; renaming would put a file in its place.
    const Descriptor stream(::open(path, O_WRONLY | O_CLOEXEC));
    return stream.get() >= 0 && write_all(stream.get(), bytes) ? success : Status(failed("write", path));
  }
  char resolved[PATH_MAX];
  const char* const target = ::realpath(path, resolved) != nullptr ? resolved : path;
  const std::string_view folder(target, std::string_view(target).rfind('/') + 1);

  static std::atomic<std::uint32_t> serial = 0;
  Buffer<char> temporary;
  int number = -1;
  do {
    temporary.clear();
    const Message name = format(".vs-xml-{}-{}.tmp", {::getpid(), ++serial});
    if (!temporary.append(folder) || !temporary.append(name.view()) || !temporary.push('\0'))
      return out_of_memory();
    number = ::open(temporary.data(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? 0600 : 0666);
  } while (number < 0 && errno == EEXIST);
  if (number < 0) return failed("write", path);

  Descriptor file(number);
  if (exists) inherit(number, old);
  if (!write_all(number, bytes) || !sync(number) || !file.close() || ::rename(temporary.data(), target) != 0) {
    const Error error = failed("write", path);
    ::unlink(temporary.data());
    return error;
  }
  // The rename lasts through a power cut once the folder is synced; not every file system can do that.
  temporary[folder.size() + 1] = '\0';
  const Descriptor directory(::open(temporary.data(), O_RDONLY | O_CLOEXEC));
  if (directory.get() >= 0) sync(directory.get());
  return success;
}

} // namespace VS_XML_NS::detail

#endif

#include "files/files.hpp"

#include <cerrno>
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <system_error>
#include <unistd.h>
#include <utility>

namespace heatseam {
namespace {

int flags_of(File::Mode mode) {
  if (mode == File::Mode::read) return O_RDONLY;
  return O_RDWR | O_CREAT | (mode == File::Mode::replace ? O_TRUNC : 0);
}

/// FNV-1a, which unlike std::hash is the same everywhere.
std::uint64_t hash_of(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  return hash;
}

}  // namespace

File::File(std::filesystem::path path, Mode mode)
    : path_(std::move(path)), descriptor_(::open(path_.c_str(), flags_of(mode) | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail(mode == Mode::read ? "read" : "write");
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

std::uint64_t File::size() const {
  struct stat status {};
  if (::fstat(descriptor_, &status) != 0) fail("read");
  return status.st_size;
}

void File::read_at(std::uint64_t offset, void* data, std::size_t bytes) const {
  for (std::size_t done = 0; done < bytes;) {
    const ssize_t count = ::pread(descriptor_, static_cast<char*>(data) + done, bytes - done,
                                  static_cast<off_t>(offset + done));
    if (count == 0) errno = ENODATA;
    if (count <= 0 && errno != EINTR) fail("read");
    if (count > 0) done += count;
  }
}

void File::write_at(std::uint64_t offset, const void* data, std::size_t bytes) const {
  for (std::size_t done = 0; done < bytes;) {
    const ssize_t count = ::pwrite(descriptor_, static_cast<const char*>(data) + done, bytes - done,
                                   static_cast<off_t>(offset + done));
    if (count < 0 && errno != EINTR) fail("write");
    if (count > 0) done += count;
  }
}

void File::start_sync(std::uint64_t offset, std::size_t bytes) const {
  ::sync_file_range(descriptor_, static_cast<off_t>(offset), static_cast<off_t>(bytes),
                    SYNC_FILE_RANGE_WRITE);
}

void File::sync() const {
  // EINVAL: the file system has no such notion.
  if (::fsync(descriptor_) != 0 && errno != EINVAL) fail("write");
}

bool File::try_lock() const {
  // Where a file system has no locks, as on some clusters, a run must still be possible.
  return ::flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

void File::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) fail("write");
}

void File::fail(const char* action) const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(),
                          fmt::format("cannot {} {}", action, path_.string()));
}

AtomicFile::AtomicFile(const std::filesystem::path& path)
    : path_(path), file_(partial_path(path), File::Mode::replace) {}

AtomicFile::~AtomicFile() {
  std::error_code ignored;
  if (!committed_) std::filesystem::remove(partial_path(path_), ignored);
}

void AtomicFile::write(const void* data, std::size_t bytes) {
  file_.write_at(size_, data, bytes);
  size_ += bytes;
}

void AtomicFile::commit() {
  file_.close();
  std::error_code error;
  std::filesystem::rename(partial_path(path_), path_, error);
  if (error) throw std::system_error(error, "cannot write " + path_.string());
  committed_ = true;
}

std::filesystem::path partial_path(const std::filesystem::path& path) {
  return path.string() + ".partial";
}

void write_file(const std::filesystem::path& path, std::string_view contents) {
  AtomicFile file(path);
  file.write(contents);
  file.commit();
}

std::string read_file(const std::filesystem::path& path) {
  const File file(path, File::Mode::read);
  std::string contents(file.size(), '\0');
  file.read_at(0, contents.data(), contents.size());
  return contents;
}

std::string csv_field(std::string_view text) {
  std::string field = text.find_first_of("=+-@\t\r") == 0 ? "'" : "";
  for (const char c : text) field.append(c == '"' ? 2 : 1, c);
  return text.find_first_of(",\"\r\n") == std::string_view::npos ? field : '"' + field + '"';
}

std::string safe_file_name(std::string_view name) {
  constexpr std::size_t longest = 150;
  constexpr std::string_view special = "/\\%:*?\"<>|\x7f";
  std::string safe;
  for (const char c : name) {
    const auto code = static_cast<unsigned char>(c);
    const bool starts_character = (code & 0xc0U) != 0x80;
    if (safe.size() >= longest + (starts_character ? 0 : 3))
      return fmt::format("{}%%{:016x}", safe, hash_of(name));
    if (code < ' ' || special.find(c) != std::string_view::npos || (c == '.' && safe.empty()))
      safe += fmt::format("%{:02X}", code);
    else
      safe += c;
  }
  return safe.empty() ? "%" : safe;
}

}  // namespace heatseam

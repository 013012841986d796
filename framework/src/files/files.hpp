#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

// Every failure here throws std::system_error, with the file's name and the cause.
namespace heatseam {

/// An open file, with no buffer of its own.
class File {
 public:
  enum class Mode {
    read,
    update,  ///< Creates the file if need be, and keeps what it holds.
    replace,
  };

  File(std::filesystem::path path, Mode mode);
  ~File();
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  std::uint64_t size() const;
  void read_at(std::uint64_t offset, void* data, std::size_t bytes) const;
  void write_at(std::uint64_t offset, const void* data, std::size_t bytes) const;
  /// Sets a part on its way to the disk, so that sync() has less to wait for. It cannot fail.
  void start_sync(std::uint64_t offset, std::size_t bytes) const;
  /// Waits until the contents would survive a power cut.
  void sync() const;
  /// Whether this is now the only holder of the file's lock. It lasts until the file is closed.
  bool try_lock() const;
  /// Some file systems report a full disk only now, which the destructor would pass over.
  void close();

 private:
  [[noreturn]] void fail(const char* action) const;

  std::filesystem::path path_;
  int descriptor_ = -1;
};

/// A file that appears whole under its name, on commit(), or not at all.
class AtomicFile {
 public:
  explicit AtomicFile(const std::filesystem::path& path);
  ~AtomicFile();
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;

  /// Each call goes to the system, so write in large pieces.
  void write(const void* data, std::size_t bytes);
  void write(std::string_view text) { write(text.data(), text.size()); }
  void commit();

 private:
  std::filesystem::path path_;
  File file_;
  std::uint64_t size_ = 0;
  bool committed_ = false;
};

/// Where a file is kept until it is whole: its name with ".partial" added.
std::filesystem::path partial_path(const std::filesystem::path& path);

/// Writes a file whole, or leaves what was there.
void write_file(const std::filesystem::path& path, std::string_view contents);
std::string read_file(const std::filesystem::path& path);

/// Text as one field of a CSV file, quoted if need be. An apostrophe goes before what a
/// spreadsheet would run as a formula.
std::string csv_field(std::string_view text);

/// A user's name as part of a file's name: it cannot leave its folder, hide, or be too long.
/// Different names stay different.
std::string safe_file_name(std::string_view name);

}  // namespace heatseam

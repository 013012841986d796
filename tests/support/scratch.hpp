#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace heatseam::test {

/// An empty folder that is removed afterwards. All ranks make it, write to it and end it together,
/// and see the same folder.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

  /// Writes a file, with the folders above it, and returns its path.
  std::string write(const std::string& name, const std::string& bytes) const;
  /// Throws if there is no such file.
  std::string read(const std::string& name) const;

 private:
  std::filesystem::path path_;
};

struct CommandResult {
  int status = 0;  ///< 128 + N if signal N ended it, and 124 if it ran out of time.
  std::string out, err;
};

/// Runs the `heatseam` of this build with the scratch folder as its working folder, under mpirun if
/// `ranks` is above 1. Each entry of `environment` is "NAME=value". Not for Parallel suites.
CommandResult run_command(const Scratch& scratch, const std::vector<std::string>& arguments,
                          int ranks = 1, const std::vector<std::string>& environment = {});

}  // namespace heatseam::test

#pragma once

#include <set>
#include <string>
#include <tuple>
#include <vector>

namespace heatseam {

/// A position in a case file, counted in characters from 1. Line 0 is the command line.
struct Place {
  int line = 0, column = 0;

  bool in_file() const { return line > 0; }
};

/// The errors of one case file, gathered so that they are reported together.
class Problems {
 public:
  explicit Problems(std::string file) : file_(std::move(file)) {}

  /// Such as "plate.yaml:14:18: ".
  std::string prefix(Place place) const;

  void add(Place place, const std::string& message);
  /// For an error past which the file cannot be read.
  [[noreturn]] void stop(Place place, const std::string& message);
  /// Throws one InputError with a line for each error, in the order of the file.
  void throw_if_any() const;

  /// For what is doubtful but not wrong. The message starts with its own place.
  void warn(const std::string& message) { warnings_.push_back(message); }
  const std::vector<std::string>& warnings() const { return warnings_; }

  /// Further errors will not be shown, so the search for them may end.
  bool full() const;

 private:
  std::string report() const;

  std::string file_;
  std::set<std::tuple<int, int, std::string>> errors_;
  std::vector<std::string> warnings_;
  bool overflowed_ = false;
};

}  // namespace heatseam

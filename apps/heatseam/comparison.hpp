#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace heatseam::cli {

/// The runs of a sweep side by side: a row for each, and a column for each number of a summary.
class Comparison {
 public:
  explicit Comparison(std::vector<std::string> keys) : keys_(std::move(keys)) {}

  /// Adds a run from the summary in its folder, and returns its status. A run with no summary
  /// was refused.
  std::string add(const std::vector<std::string>& values, const std::filesystem::path& folder,
                  const std::string& error, double seconds);

  std::string csv() const;
  /// The columns that matter most, for a terminal.
  std::string table() const;

 private:
  struct Row {
    std::string name, status, error;
    std::vector<std::string> values;
    std::map<std::string, double> numbers;  ///< By dotted path in the summary.
  };

  std::vector<std::string> shown_columns() const;

  std::vector<std::string> keys_, columns_;
  std::vector<Row> rows_;
};

}  // namespace heatseam::cli

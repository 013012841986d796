#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

// A report is its data as JSON, and the scripts in page/ that draw it.
namespace heatseam::output {

/// The contents of page/, which the build embeds.
extern const std::string_view page_style;
extern const std::vector<std::string_view> page_scripts;

/// Text as a JSON string.
std::string json_text(std::string_view text);

/// A JSON list of each item's `to_json`.
template <class Items, class Convert>
std::string json_list(const Items& items, const Convert& to_json) {
  std::string list = "[";
  for (const auto& item : items) list.append(list.size() > 1 ? "," : "").append(to_json(item));
  return list += ']';
}

struct LineFile {
  std::string name;
  std::filesystem::path path;
};

/// The members of a JSON object that hold what a run left in its folder: the summary, and about
/// `rows` rows of the history and of each line. What is missing is null.
std::string json_results(const std::filesystem::path& folder, const std::vector<LineFile>& lines,
                         std::size_t rows);

/// Writes the folder's report.html. `draw` is the script's function that takes the data.
void write_page(const std::filesystem::path& folder, std::string_view title, std::string_view draw,
                std::string_view data);

}  // namespace heatseam::output

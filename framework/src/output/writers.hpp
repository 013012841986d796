#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "model/model.hpp"
#include "output/interpolator.hpp"

// All ranks call everything here. A file that cannot be written whole is an error on all of them.
namespace heatseam {

/// The case's probes and lines.
class Sampler {
 public:
  /// Throws InputError if a probe, or all of a line, lies outside the mesh.
  explicit Sampler(const Model& model);

  /// One for each probe, the same on all ranks. Cheap enough for every step.
  std::vector<Reading> read_probes() { return probes_.read(); }
  void write_lines(const std::filesystem::path& folder);

 private:
  const Model& model_;
  output::Interpolator probes_, lines_;
};

/// The name of a line's file in the results' folder.
std::string line_file(const LineCase& line);

/// Adds the present fields to the folder's fields.pvd, and drops its entries from `time` on.
void write_fields(const Model& model, const std::filesystem::path& folder, double time);

/// Writes report.html from the present fields and the folder's summary, history and lines.
void write_report(const Model& model, const std::filesystem::path& folder);

/// The report on a run that has no good fields to show. Unlike the rest, one rank calls it.
void write_bare_report(const Case& description, const std::filesystem::path& folder);

}  // namespace heatseam

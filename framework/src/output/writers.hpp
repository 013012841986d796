#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "simulation/model.hpp"

// All ranks call everything here. A file that cannot be written whole is an error.
namespace heatseam {

/// The values at a point. What its region lacks is empty.
struct Reading {
  std::string region;
  std::optional<double> temperature, pressure;
  std::optional<Vec3> velocity;
};

/// The case's probes and lines.
class Sampler {
 public:
  /// Throws InputError if a probe, or all of a line, lies outside the mesh.
  explicit Sampler(const Model& model);
  ~Sampler();

  /// One for each probe, the same on all ranks. Cheap enough for every step.
  std::vector<Reading> read_probes();
  void write_lines(const std::filesystem::path& folder);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// Adds the present fields to the folder's fields.pvd, and drops its entries from `time` on.
void write_fields(const Model& model, const std::filesystem::path& folder, double time);

/// Writes report.html from the present fields and the folder's summary.json and history.csv.
void write_report(const Model& model, const std::filesystem::path& folder);

}  // namespace heatseam

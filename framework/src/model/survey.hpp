#pragma once

#include <vector>

#include "config/case.hpp"
#include "heatseam/mesh.hpp"
#include "heatseam/region.hpp"
#include "model/extremes.hpp"

// What a region's mesh and boundary conditions say before anything is solved.
namespace heatseam {

/// The same on all ranks.
struct Survey {
  double volume = 0;
  Vec3 centroid;
  Vec3 extent;                     ///< Of the bounding box.
  std::vector<double> patch_area;  ///< For each patch.

  Span temperature;  ///< Of boundaries and their surroundings.
  /// The area that has such a temperature, and its integral over that area.
  double tempered_area = 0, temperature_integral = 0;
  Span pressure;
  double speed = 0;       ///< The largest on a boundary.
  double sweep_rate = 0;  ///< The largest of that speed over the size of its cell.
  double inflow = 0;      ///< No less than what enters through given velocities, m³/s.
};

Survey survey_of(const Region& region, const TimeCase& time);

/// One of this rank's boundary faces.
struct BoundaryFace {
  Index cell = 0;
  Vec3 centre, area;
};

std::vector<BoundaryFace> faces_of(const Mesh& mesh, const Patch& patch);

/// No period of a condition keeps in step with its multiples.
inline constexpr double golden_ratio = 0.6180339887;

/// The times at which conditions are looked at: a few, spread over the run, if any varies.
std::vector<double> survey_times(const Region& region, const TimeCase& time);

/// Not a number where the expression fails, which the solver reports if it gets that far.
double try_value(const Expression& expression, Vec3 point, double time, double temperature = 0);
Vec3 try_value(const VectorExpression& expression, Vec3 point, double time);

}  // namespace heatseam

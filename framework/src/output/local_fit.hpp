#pragma once

#include <vector>

#include "heatseam/vec3.hpp"

namespace heatseam::output {

/// The value at the origin of a quadratic fitted to the values at points around it, by least
/// squares that favour the nearest. Terms that the points cannot determine are left out, so they
/// may be few, or lie on a plane or a line.
class LocalFit {
 public:
  explicit LocalFit(const std::vector<Vec3>& points);

  /// Takes a value for each point. Among the points, the result leaves the values' range only if
  /// they are smooth, so a front that the mesh does not resolve causes no overshoot.
  double operator()(const double* values) const;

 private:
  bool extrapolates_ = false;
  std::vector<double> weights_;
  /// Polynomials that are orthonormal under the weights: each at the points, then at the origin.
  std::vector<std::vector<double>> basis_;
};

}  // namespace heatseam::output

#pragma once

#include <array>

namespace heatseam {

/// One step in time. A steady case is a single step whose members are all zero.
struct TimeStep {
  double time = 0;  ///< At the end of the step.
  double size = 0;
  /// dφ/dt = weight[0] φ + weight[1] φ_old + weight[2] φ_older. The weights sum to zero.
  std::array<double, 3> weight{};
  /// φ ≈ φ_old + extrapolation (φ_old - φ_older), to the order of the scheme.
  double extrapolation = 0;

  bool steady() const { return size == 0; }
};

}  // namespace heatseam

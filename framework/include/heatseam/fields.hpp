#pragma once

#include "heatseam/array.hpp"

namespace heatseam {

/// A region's flow. Ghosts and boundary points are up to date.
struct FlowFields {
  VectorArray velocity;  ///< For each point.
  /// For each point, Pa. It leaves out `pressure_level`, which would drown its differences, and
  /// the weight of fluid at the reference temperature.
  Array pressure;
  double pressure_level = 0;
  Array flux;  ///< For each face, m³/s along its area vector. Free of divergence.
  /// While a steady buoyant flow is unsettled, the heat should move as if in time steps of
  /// 1 / damping, or the two would overshoot each other. 1/s.
  double damping = 0;
};

/// A region's temperature, and the terms of its heat balance as the fields give them.
struct ThermalFields {
  Array temperature;  ///< For each point.
  /// For each boundary face and port, counted from face `inner_faces`: W into the region.
  Array conducted, carried;
  double source = 0;   ///< W, over all ranks.
  double storage = 0;  ///< The rate at which the region's heat grows: W, over all ranks.
};

/// An array that decides a solver's next iteration. To converge faster, the framework may replace
/// it by a combination of earlier iterates.
struct Unknown {
  Array values;
  /// A typical size, if the array has a value for each point and its changes should be minimised.
  /// Zero if it only follows the others.
  double scale = 0;
};

}  // namespace heatseam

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
};

/// A region's temperature, and the terms of its heat balance as the fields give them.
struct ThermalFields {
  Array temperature;  ///< For each point.
  /// For each boundary face and port, counted from face `inner_faces`: W into the region.
  Array conducted, carried;
  double source = 0;   ///< W, over all ranks.
  double storage = 0;  ///< The rate at which the region's heat grows: W, over all ranks.
};

}  // namespace heatseam

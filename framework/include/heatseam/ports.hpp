#pragma once

#include <cstdint>
#include <vector>

namespace heatseam {

/// Values on a region's ports, its interface faces on this rank.
struct PortValues {
  std::vector<double> temperature;
  std::vector<double> heat;  ///< W into the region.
};

/// What a region says of its energy equation, linearised about its present temperature.
/// The numbers are the same on all ranks.
struct Linearisation {
  /// The sum of the cells' heat imbalances, W, less what round-off explains.
  double imbalance = 0;
  /// As `imbalance`, but the cells' errors may cancel: what the region as a whole fails to
  /// conserve.
  double net_imbalance = 0;
  /// The heat that enters, leaves, is released or is stored, W: the scale of `imbalance`.
  double throughput = 0;
  double coldest = 0, hottest = 0;
  /// Changes whenever the response to port values does. Not kept across a restart.
  std::uint64_t revision = 0;
  /// Nothing but its ports fixes the region's temperature, so one of them needs a conductance.
  bool floating = false;
  /// Some terms lag an iteration behind, so the imbalance falls only linearly.
  bool lagged = false;
  /// The present values. At the start of a step they are extrapolated in time.
  PortValues ports;
  /// For each port, W/K between the face and the cell behind it.
  std::vector<double> conductance;
};

}  // namespace heatseam

#pragma once

#include <string>
#include <vector>

#include "model/model.hpp"

namespace heatseam {

/// A message for each of a region's sources and boundary fluxes that is too intricate to integrate
/// over its cells or faces. All ranks must call it.
std::vector<std::string> unresolved_sources(const Model& model, const RegionModel& bound);

}  // namespace heatseam

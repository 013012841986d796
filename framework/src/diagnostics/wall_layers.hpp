#pragma once

#include <optional>
#include <string>

#include "model/model.hpp"

namespace heatseam {

/// A message if much of the heat that a fluid exchanges with its walls and interfaces crosses a
/// layer that is thinner than the first cell. All ranks must call it.
std::optional<std::string> unresolved_wall_layer(const RegionModel& bound);

}  // namespace heatseam

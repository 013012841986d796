#pragma once

#include <optional>
#include <string>

#include "model/model.hpp"

// Doubts about where fluid enters. Each gives a message, or nothing. All ranks must call them.
namespace heatseam {

/// A buoyant fluid whose openings are all away from its reference temperature.
std::optional<std::string> false_draught(const RegionModel& bound);

/// A boundary that seems meant as an inlet, but whose velocity lies along it.
std::optional<std::string> tangential_inlet(const RegionModel& bound, const TimeCase& time);

/// Fluid that enters, in the present flow, by a boundary which gives it no temperature.
std::optional<std::string> inflow_without_temperature(const RegionModel& bound);

}  // namespace heatseam

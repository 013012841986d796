#pragma once

#include <vector>

#include "heatseam/region.hpp"

// Heat that comes in pulses shorter than a few steps, which no balance shows to be wrong.
namespace heatseam {

/// A region's power, source and boundary fluxes that vary in time, but not in space.
std::vector<const Expression*> uniform_heat_inputs(const Region& region);

/// How far an input's integral from its values at equal steps is from its true one, over the
/// integral of its size. Of a very long run, only the start is looked at.
double sampling_error(const Expression& input, double step, double end);

}  // namespace heatseam

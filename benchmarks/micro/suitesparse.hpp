#pragma once

#include "heatseam/plugin.hpp"

namespace heatseam {

/// Adds what `multifrontal` is measured against: the linear solvers `cholmod`, `cholmod-simplicial`
/// and `umfpack`, for one rank.
void add_suitesparse(Registry& registry);

}  // namespace heatseam

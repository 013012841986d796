#pragma once

#include <optional>
#include <vector>

#include "fv/element.hpp"
#include "heatseam/expression.hpp"

namespace heatseam::fv {

/// Replaces an expression's values at the items' centres by its means over them, found by halving
/// the items wherever interval arithmetic says that Gauss's rule may be wrong. An item in which the
/// expression is not everywhere allowed keeps its value. If the integral is still in doubt when the
/// work allowed is done, returns the worst place. All ranks must call it, and get the same.
std::optional<Vec3> integrate(const Expression& expression, const Elements& items, double time,
                              std::vector<double>& values);

}  // namespace heatseam::fv

#pragma once

#include "heatseam/linear_solver.hpp"

namespace heatseam::automatic {

/// Whether nearly every row's diagonal outweighs the rest of it by enough that errors die out
/// within a few cells, so that coarse levels would have nothing to do.
bool is_dominant(const Mesh& mesh, const Matrix& matrix);

}  // namespace heatseam::automatic

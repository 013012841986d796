#pragma once

#include <array>

#include "heatseam/mesh.hpp"
#include "heatseam/region.hpp"

namespace heatseam::fv {

/// With no shear, the velocity along a curved wall grows towards it as in a rigid rotation. For
/// each boundary face, counted from the first, these are the rows of the matrix that gives that
/// growth from the cell to the face: the wall's curvature tensor times their distance. They are
/// empty if no slip wall is curved. All ranks must call it.
std::array<VectorArray, 3> slip_growth(const Region& region);

}  // namespace heatseam::fv

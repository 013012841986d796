#pragma once

#include "modes.hpp"

namespace heatseam::separable {

enum class Direction { to_modes, to_cells };

/// Values in device memory, indexed (inner, along, outer) with the first fastest.
struct Shape {
  Index inner, along, outer;
};

/// Multiplies by the eigenvectors, or their transpose, along the middle index. `scratch` is as
/// large as the data, and `out` may be `in`.
void transform(const Modes& modes, Direction direction, Shape shape, const double* in, double* out,
               double* scratch);

/// out(j, i) = in(i, j), where i < `inner` is the faster index of `in`.
void transpose(Index inner, Index outer, const double* in, double* out);

}  // namespace heatseam::separable

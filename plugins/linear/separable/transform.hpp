#pragma once

#include "modes.hpp"

namespace heatseam::separable {

enum class Direction { to_modes, to_cells };

/// Multiplies layers of cells by the eigenvectors of each of their axes, or by their transpose.
class Transform {
 public:
  /// `modes` has the axes of a layer, the fastest first.
  void prepare(std::vector<std::shared_ptr<const Modes>> modes, Index cells);
  /// The arrays are in the kernels' memory, and `out` may be `in`.
  void apply(Direction direction, const double* in, double* out) const;

 private:
  std::vector<std::shared_ptr<const Modes>> modes_;
  Index plane_ = 0, layers_ = 0;
  Index batch_ = 0;  ///< The layers that a thread takes together, while they are in its cache.
  Array scratch_;
};

/// out(j, i) = in(i, j), where i < `inner` is the faster index of `in`.
void transpose(Index inner, Index outer, const double* in, double* out);

}  // namespace heatseam::separable

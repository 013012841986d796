#pragma once

#include <optional>

#include "model.hpp"

namespace heatseam::separable {

/// Chebyshev iteration on a model, with no stored matrix. The model's spectrum is known, so the
/// number of steps is too, and no residual is measured. It pays where the mass term dominates.
class Chebyshev {
 public:
  explicit Chebyshev(const Mesh& mesh) : mesh_(mesh) {}

  void prepare(const Model& model);
  /// The steps that are sure to cut the residual's 2-norm by `reduction`, if they are few.
  std::optional<int> steps_for(double reduction) const;
  void solve(const Array& b, const Array& x, int steps);

 private:
  const Mesh& mesh_;
  double mass_ = 0;
  double highest_ = 0;  ///< The operator over the volume has its spectrum in [mass_, highest_].
  double spread_ = 1;   ///< The most by which the volume-weighted norm can differ from the plain.
  VectorArray tables_;
  Array other_;
};

}  // namespace heatseam::separable

#pragma once

#include <optional>

#include "transform.hpp"
#include "tridiagonals.hpp"

namespace heatseam::separable {

/// Solves a model exactly: in the eigenvectors of all axes but one it is a set of tridiagonal
/// systems along that one (Lynch, Rice and Thomas, 1964).
class Diagonalisation {
 public:
  explicit Diagonalisation(const Mesh& mesh) : mesh_(mesh) {}

  /// The work of one solve, in multiply-adds for each cell and each way.
  double cost(const Model& model) const { return cost(model, best_rotation(model)); }

  void factorise(const Model& model);
  /// `x` may be `b`.
  void solve(const Array& b, const Array& x);

 private:
  /// With a rotation r, the axes are taken in the order r, r + 1, ..., and the last is tridiagonal.
  double cost(const Model& model, int rotation) const;
  int best_rotation(const Model& model) const;

  const Mesh& mesh_;
  Transform transform_;
  std::optional<Tridiagonals> tridiagonals_;
  Index plane_ = 0;   ///< The cells in a layer across the tridiagonal axis.
  Index turned_ = 1;  ///< The extent of the axes that the rotation moves to the back.
  Array rotated_;
};

}  // namespace heatseam::separable

#pragma once

#include <vector>

#include "heatseam/mesh.hpp"

namespace heatseam::finite_volume {

/// In a very good conductor, what ties the temperature to the surroundings is lost in the round-off
/// of the matrix's diagonal, and a solve finds all but the level. This finds the level of each
/// connected piece from the piece's own balance, in which conduction inside it plays no part.
class Level {
 public:
  explicit Level(const Mesh& mesh);

  /// `leak` is what each cell loses to the outside for each kelvin, W/K. Returns whether the level
  /// of any piece needs correct(). If so, makes the diagonal safely positive definite.
  bool prepare(const Array& leak, const Array& diagonal);

  /// For each piece, the sum of a right-hand side.
  std::vector<double> sum(const Array& values) const;
  /// Shifts each piece of a solution until it loses what `supplied` says.
  void correct(const std::vector<double>& supplied, const Array& solution) const;

 private:
  const Mesh& mesh_;
  std::vector<Index> piece_;  ///< For each cell. Empty if there is only one.
  Array leak_, work_;
  std::vector<double> total_leak_;
};

}  // namespace heatseam::finite_volume

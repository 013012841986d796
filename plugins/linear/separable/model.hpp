#pragma once

#include <array>
#include <vector>

#include "heatseam/linear_solver.hpp"

namespace heatseam::separable {

/// Diffusion of unit conductivity along a row of cells.
struct Line {
  std::vector<double> width;
  std::array<double, 2> end{};  ///< The conductance from the first and last cells to zero.

  Index size() const { return static_cast<Index>(width.size()); }
  /// The conductance between the cells i - 1 and i, or zero if either is missing.
  double link(Index i) const { return i > 0 && i < size() ? 2 / (width[i - 1] + width[i]) : 0; }
  /// The conductance from cell i to zero.
  double leak(Index i) const { return (i == 0 ? end[0] : 0) + (i == size() - 1 ? end[1] : 0); }
  /// The conductance of an end whose face has a fixed value.
  double fixed_end(int side) const { return 2 / (side == 0 ? width.front() : width.back()); }
  /// The widest cell over the narrowest.
  double grading() const;
};

/// The operator mass * volume + the sum over the axes of conductivity * line * cross-section.
struct Model {
  std::vector<Line> lines;  ///< For each axis of the mesh.
  std::array<double, 3> conductivity{};
  double mass = 0;
  bool exact = false;  ///< It is the matrix, to round-off.
};

/// The cells of a box that one rank owns, as rows along x.
struct Slab {
  int dimension;
  Index count[3];
  Index first[3];
  Index whole[3];

  explicit Slab(const Mesh& mesh);

  HEATSEAM_INLINE Index rows() const { return count[1] * count[2]; }
  /// Where a row lies in the whole box, along y (1) or z (2).
  HEATSEAM_INLINE Index position(Index row, int axis) const {
    return first[axis] + (axis == 1 ? row % count[1] : row / count[1]);
  }
};

/// Finds the separable operator that is nearest to a matrix on a box.
class Fit {
 public:
  explicit Fit(const Mesh& mesh);

  Model nearest(const Matrix& matrix);

 private:
  const Mesh& mesh_;
  Slab slab_;
  std::vector<Line> lines_;  ///< With no conductance at their ends. In 2D the third is one cell.
  VectorArray width_;
  Array row_sums_;
  std::vector<double> host_sums_;
};

}  // namespace heatseam::separable

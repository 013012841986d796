#pragma once

#include <array>

#include "cycle.hpp"
#include "sparse/smoothing.hpp"

namespace heatseam::sparse {

/// Ever coarser copies of a matrix, kept up to date for a cycle.
class Hierarchy {
 public:
  Hierarchy(const Mesh& mesh, Smoothing smoothing);

  /// Takes a matrix. Unless `regroup` is set, the rows stay grouped as they were, and the coarse
  /// levels may lag a few matrices behind if these differ little. The first needs `regroup`.
  void update(const Matrix& matrix, bool regroup);
  /// One cycle, from x = 0.
  void apply(const Array& b, const Array& x) { cycle_->apply(b, x); }

 private:
  void build();
  void add_level(const Graph& graph);
  void restrict_matrix(std::size_t fine);

  const Mesh& mesh_;
  Levels levels_;
  std::unique_ptr<Cycle> cycle_;
  Array ones_;
  std::array<double, 2> sizes_{};  ///< Of the diagonal and the leaks that the coarse levels have.
  int lag_ = 0;
};

}  // namespace heatseam::sparse

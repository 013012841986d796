#pragma once

#include "coarsening.hpp"

namespace heatseam::sparse {

/// Moves vectors and matrices between a level and the next coarser, with P constant on each group.
class Transfer {
 public:
  explicit Transfer(const Coarsening& coarsening);

  /// coarse = P' fine
  void restrict_vector(const Array& fine, const Array& coarse) const;
  /// fine += P coarse
  void prolong(const Array& coarse, const Array& fine) const;

  /// coarse = P' fine P. Its diagonal is made from its rows' sums, `coarse_leak`: added up entry by
  /// entry, a nearly singular matrix would lose them in round-off.
  void restrict_matrix(const Matrix& fine, const Array& coarse_leak, const Matrix& coarse) const;

 private:
  Index coarse_rows_;
  IndexArray group_;
  IndexArray fine_edge_, coarse_entry_;  ///< For each edge between groups.
  IndexArray owner_, neighbour_;         ///< Of the coarse edges.
};

}  // namespace heatseam::sparse

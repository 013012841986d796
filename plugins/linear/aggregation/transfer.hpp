#pragma once

#include "coarsening.hpp"

namespace heatseam::sparse {

/// Moves vectors and matrices between a level and the next coarser, with P constant on each group.
/// Each sum is made by one thread, in a fixed order, so that results repeat.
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

  /// A Grouping in the kernels' memory.
  struct Members {
    IndexArray first, member;
  };

  const IndexArray& group() const { return group_; }
  const Members& rows() const { return rows_; }

 private:
  IndexArray group_;
  IndexArray first_row_, first_group_;  ///< Of each block.
  Members rows_;                        ///< The fine rows in each group.
  Members edges_;    ///< The fine entries that add to each coarse edge's `upper`.
  Members entries_;  ///< The coarse entries in each coarse row.
};

}  // namespace heatseam::sparse

#pragma once

#include "sparse/graph.hpp"

// The kernels on a matrix in compressed rows. They see none of Trilinos' headers.
namespace heatseam::tpetra {

/// The pattern as Tpetra wants it: each row's columns ascend, and none comes twice.
struct Pattern {
  std::vector<std::size_t> first;
  std::vector<Index> column;

  explicit Pattern(const sparse::Adjacency& adjacency);
};

/// How far a matrix has moved from an earlier one, over all ranks.
struct Drift {
  double worst_row;  ///< The largest change of a row, as a share of the smaller diagonal.
  double leaks;      ///< The change of the rows' sums, as a share of the smaller total.
};

/// Where a Matrix's entries lie among the values of a Pattern.
class Rows {
 public:
  Rows(const sparse::Graph& graph, const sparse::Adjacency& adjacency, const Pattern& pattern);

  /// Each diagonal entry grows by the share `leak`, which keeps the preconditioner of a singular
  /// matrix from dividing by round-off.
  void fill(const Matrix& matrix, double leak, double* values) const;

  Drift drift(const double* earlier, const double* values) const;

 private:
  Communicator ranks_;
  Index size_;
  IndexArray first_value_, diagonal_place_;  ///< For each row.
  IndexArray first_entry_, entry_, place_;   ///< As in Adjacency.
};

void copy(Index size, const double* from, double* to);

/// y = A x, for a dense matrix that is stored row by row.
void multiply_dense(Index rows, Index columns, const double* a, const double* x, double* y);

}  // namespace heatseam::tpetra

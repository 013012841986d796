#pragma once

#include <functional>

#include "sparse/graph.hpp"

namespace heatseam::sparse {

/// Brings a system together on the host of rank 0, for a solver that works on one rank only.
/// The other ranks get an empty one.
class Gather {
 public:
  explicit Gather(const Graph& graph);

  /// The whole graph. It has no ghosts, and its communicator is this rank alone.
  const Graph& whole() const { return whole_; }
  /// The whole matrix, valid until the next call.
  const HostMatrix& collect(const Matrix& matrix);
  /// `solve` overwrites the whole right-hand side with the solution.
  void solve(const Array& b, const Array& x,
             const std::function<void(std::vector<double>&)>& solve);

 private:
  Communicator ranks_;
  Index rows_, edges_;
  std::vector<Index> foreign_;  ///< The entries that lie in the rows of ghosts.
  std::vector<Index> rows_of_rank_;
  Graph whole_;
  HostMatrix matrix_;
  std::vector<double> vector_;
};

}  // namespace heatseam::sparse

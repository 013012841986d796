#pragma once

#include "sparse/graph.hpp"

namespace heatseam::sparse {

/// A graph whose rows are groups of a finer graph's rows. No group spans two ranks, or two
/// of the blocks into which the threads divide a rank's rows.
struct Coarsening {
  Graph graph;
  std::vector<Index> group;  ///< For each fine row.
  /// For each fine edge, the coarse entry (as in Adjacency) that its `upper` adds to. It is
  /// negative for an edge within a group.
  std::vector<Index> entry;
  /// The first fine row and the first group of each block, and one past the last.
  std::vector<Index> first_row, first_group;
};

/// Pairs each row with the neighbour that it is most tightly bound to, and then pairs the pairs
/// (Notay, An aggregation-based algebraic multigrid method, 2010).
Coarsening coarsen(const Graph& graph, const HostMatrix& matrix);

}  // namespace heatseam::sparse

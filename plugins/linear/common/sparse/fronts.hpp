#pragma once

#include <memory>

#include "sparse/graph.hpp"

namespace heatseam::sparse {

/// Consecutive unknowns that are eliminated together, in one small dense matrix. Its rows are
/// theirs and then those of the later unknowns that they touch.
struct Front {
  Index first = 0, width = 0;
  Index below = 0;        ///< The number of later unknowns.
  Index first_below = 0;  ///< Where they are listed.
  Index children = 0;     ///< The fronts whose remainders it takes: the latest not yet taken.
  std::size_t panel = 0;  ///< Where its `width` columns of the factor are kept.

  Index size() const { return width + below; }
};

/// How to factorise any matrix on a graph with no ghosts: the unknowns in approximate minimum
/// degree order, grouped into fronts (Liu, The multifrontal method, 1992).
struct Fronts {
  std::vector<Index> order;  ///< The row of each unknown.
  std::vector<Front> fronts;
  std::vector<Index> below;        ///< The later unknowns of each front, rising.
  std::vector<Index> in_parent;    ///< For each of those, its row in the front that takes it over.
  std::vector<Index> first_entry;  ///< For each unknown, the matrix's entries below its diagonal:
  std::vector<Index> entry;        ///< their indices as in Adjacency,
  std::vector<Index> entry_row;    ///< and their rows in its front.
  /// The fronts and `below` again, in the order in which a solve reads them and their panels.
  std::vector<Front> substitutions;
  std::vector<Index> later;
  std::size_t panels = 0;
  Index largest = 0;

  explicit Fronts(const Graph& graph);
};

/// Solvers on the same graph share its fronts, which take longer to find than to factorise.
std::shared_ptr<const Fronts> fronts_of(const Graph& graph);

}  // namespace heatseam::sparse

#pragma once

#include <vector>

#include "heatseam/linear_solver.hpp"

namespace heatseam::sparse {

/// Which rows the ranks copy into each other's ghosts. Ghosts are grouped by rank.
struct Border {
  Communicator::Peers sent, received;  ///< The same ranks in both.
  std::vector<Index> rows;             ///< Those that are sent, for one rank after another.

  /// Gives the rows added since the last call to `rank`, which sends `ghosts` values in return.
  void close(int rank, Index ghosts);
};

/// The pattern of one rank's part of a Matrix, on the host, whether or not a mesh lies behind it.
/// An edge stands for a face. One of its ends may be a ghost, numbered from `rows` on, and two
/// edges may join the same rows.
struct Graph {
  Communicator ranks;
  Index rows = 0;
  std::vector<Index> owner, neighbour;
  Border border;

  Index edges() const { return static_cast<Index>(owner.size()); }
  Index ghosts() const { return border.received.first.back(); }
};

Graph graph_of(const Mesh& mesh);

/// The off-diagonal entries of each row, in the order of the edges.
struct Adjacency {
  std::vector<Index> first, column;
  std::vector<Index> entry;  ///< Twice the edge for `upper`, and one more for `lower`.

  explicit Adjacency(const Graph& graph);
};

/// A Matrix's entries in a kernel, by an index from Adjacency::entry. A negative one gives zero.
struct Entries {
  const double *upper, *lower;

  explicit Entries(const Matrix& matrix) : upper(matrix.upper.data()), lower(matrix.lower.data()) {}

  HEATSEAM_INLINE double operator[](Index entry) const {
    // In one expression, GCC 12 gets the index wrong under UndefinedBehaviorSanitizer.
    const double* half = entry & 1 ? lower : upper;
    return entry < 0 ? 0 : half[entry >> 1];
  }
};

/// Numbers the rows of all ranks in the order of the ranks. The result covers the ghosts too.
std::vector<GlobalIndex> global_rows(const Graph& graph);

/// Refreshes the ghosts of vectors on a graph.
class Exchange {
 public:
  explicit Exchange(const Graph& graph);

  void operator()(const Array& values);

 private:
  Communicator ranks_;
  Index rows_;
  Border border_;
  IndexArray sent_;
  Array packed_;
  std::vector<double> outgoing_, incoming_;
};

/// The value in each ghost's own row, for set-up. `values` has one for each row.
std::vector<double> ghost_values(const Graph& graph, const std::vector<double>& values);

/// The entries of a Matrix, on the host. If it is symmetric, `lower` is empty.
struct HostMatrix {
  std::vector<double> diagonal, upper, lower;
  bool symmetric = false;

  void download(const Matrix& matrix, Index rows, Index edges);
  /// By an index from Adjacency::entry.
  double operator[](Index entry) const {
    return (entry % 2 == 0 || symmetric ? upper : lower)[entry / 2];
  }
};

/// A row whose sum is below this share of its diagonal sums to zero but for round-off.
inline constexpr double row_sum_noise = 1e-14;

/// The last row of each connected piece whose rows all sum to zero.
/// Fixing the solution there makes it unique. The graph must have no ghosts.
std::vector<Index> floating_pieces(const Graph& graph, const HostMatrix& matrix);

}  // namespace heatseam::sparse

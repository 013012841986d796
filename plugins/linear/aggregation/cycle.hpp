#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "transfer.hpp"

namespace heatseam::sparse {

struct Level {
  Index rows = 0;
  Matrix matrix;
  std::optional<Transfer> transfer;  ///< To the next coarser.
  Array scratch;                     ///< During an update, it holds the sums of the rows.
  Array b, x, second, first_image;   ///< On coarse levels, for TwoSteps.
};

using Levels = std::deque<Level>;

/// A way to visit the levels, with what it needs on each.
class Cycle {
 public:
  virtual ~Cycle() = default;

  /// The rows, over all ranks, at which coarsening stops.
  virtual GlobalIndex coarsest_rows() const = 0;
  /// Level n has a new graph. The finest comes first, and its graph is always the same.
  virtual void lay_out(std::size_t n, const Graph& graph, bool is_coarsest) = 0;
  /// Every level has new values, or the finest of several.
  virtual void update() = 0;
  virtual void update_finest() = 0;
  /// One cycle, from x = 0.
  virtual void apply(const Array& b, const Array& x) = 0;
};

/// For a CPU.
std::unique_ptr<Cycle> make_dilu_cycle(const Mesh& mesh, const Levels& levels);
/// For a GPU.
std::unique_ptr<Cycle> make_jacobi_cycle(const Mesh& mesh, const Levels& levels);

/// The rows that can be factorised for about the cost of one cycle.
inline GlobalIndex factorisable_rows(const Mesh& mesh) {
  const GlobalIndex share = mesh.global_cells / (mesh.dimension == 2 ? 12 : 100);
  return std::clamp<GlobalIndex>(share, 100, mesh.dimension == 2 ? 5000 : 1500);
}

}  // namespace heatseam::sparse

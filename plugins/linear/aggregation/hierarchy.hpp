#pragma once

#include <deque>
#include <optional>

#include "sparse/factors.hpp"
#include "sparse/smoother.hpp"
#include "transfer.hpp"

namespace heatseam::sparse {

/// Ever coarser copies of a matrix, and the K-cycle on them: each coarse level is solved by two
/// Krylov steps, which makes up for the crude interpolation (Notay and Vassilevski, 2008).
class Hierarchy {
 public:
  Hierarchy(const Mesh& mesh, Smoothing smoothing);

  /// Takes a matrix. Unless `regroup` is set, the rows stay grouped as they were, and the coarse
  /// levels may lag a few matrices behind if these differ little.
  void update(const Matrix& matrix, bool regroup);
  /// One cycle, from x = 0.
  void apply(const Array& b, const Array& x) { cycle(0, b, x); }

 private:
  struct Level {
    Index rows = 0;
    Matrix matrix;
    std::optional<Smoother> smoother;  ///< The coarsest level has none, unless it is the finest.
    std::optional<Transfer> transfer;  ///< To the next coarser.
    Array b, x, scratch;
    Array second, first_image, second_image;  ///< Of the Krylov steps, whose first is x.
  };

  void build();
  void add_level(const Graph& graph);
  void restrict_matrix(std::size_t fine);
  void cycle(std::size_t n, const Array& b, const Array& x);
  void solve_coarse(std::size_t n);

  const Mesh& mesh_;
  Smoothing smoothing_;
  std::deque<Level> levels_;
  std::optional<Factors> coarsest_;
  Array ones_;
  std::array<double, 2> sizes_{};  ///< Of the diagonal and the leaks that the coarse levels have.
  int lag_ = 0;
};

}  // namespace heatseam::sparse

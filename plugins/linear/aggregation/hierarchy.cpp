#include "hierarchy.hpp"

#include <algorithm>

#include "heatseam/fv/loops.hpp"
#include "heatseam/fv/operations.hpp"

namespace heatseam::sparse {
namespace {

constexpr int most_lag = 3;

/// leak = the sums of the rows, of which those that are only round-off become zero. Returns the
/// sizes of the diagonal and of the leaks, over all ranks.
std::array<double, 2> find_leaks(const Mesh& mesh, const Matrix& matrix, const Array& ones,
                                 const Array& leak) {
  multiply(mesh, matrix, ones, leak);
  const Array diagonal = matrix.diagonal;
  std::array<double, 2> sizes = fv::sums_of<2>(
      "leaks", 0, mesh.cells, KOKKOS_LAMBDA(Index i) {
        const double sum = fabs(leak(i)) <= row_sum_noise * diagonal(i) ? 0 : leak(i);
        leak(i) = sum;
        return fv::Values<2>{{fabs(diagonal(i)), fabs(sum)}};
      });
  mesh.communicator.sum(sizes.data(), sizes.size());
  return sizes;
}

}  // namespace

Hierarchy::Hierarchy(const Mesh& mesh, Smoothing smoothing)
    : mesh_(mesh),
      cycle_((smoothing == Smoothing::dilu ? make_dilu_cycle : make_jacobi_cycle)(mesh, levels_)),
      ones_("ones", mesh.points()) {
  fv::fill(ones_, 1);
  Level& finest = levels_.emplace_back();
  finest.rows = mesh.cells;
  finest.scratch = Array("scratch", mesh.points());
}

void Hierarchy::update(const Matrix& matrix, bool regroup) {
  Level& finest = levels_.front();
  regroup = regroup || matrix.symmetric != finest.matrix.symmetric;
  finest.matrix = matrix;
  const std::array<double, 2> sizes = find_leaks(mesh_, matrix, ones_, finest.scratch);
  const auto near = [&](int n) { return std::abs(sizes[n] - sizes_[n]) <= 0.05 * sizes_[n]; };
  if (!regroup && levels_.size() > 1 && near(0) && near(1) && ++lag_ <= most_lag)
    return cycle_->update_finest();
  sizes_ = sizes;
  lag_ = 0;
  if (regroup) {
    build();
  } else {
    for (std::size_t n = 0; n + 1 < levels_.size(); ++n) restrict_matrix(n);
  }
  cycle_->update();
}

void Hierarchy::build() {
  levels_.resize(1);
  Graph graph = graph_of(mesh_);
  HostMatrix host;
  for (GlobalIndex rows = mesh_.global_cells; rows > cycle_->coarsest_rows();) {
    Level& level = levels_.back();
    host.download(level.matrix, graph.rows, graph.edges());
    Coarsening coarsening = coarsen(graph, host);
    const GlobalIndex coarse_rows = graph.ranks.total(coarsening.graph.rows);
    // A cycle visits the next level twice, so a small gain would make it slower than it is worth.
    if (2 * coarse_rows > rows) break;
    cycle_->lay_out(levels_.size() - 1, graph, false);
    level.transfer.emplace(coarsening);
    graph = std::move(coarsening.graph);
    rows = coarse_rows;
    add_level(graph);
    restrict_matrix(levels_.size() - 2);
  }
  cycle_->lay_out(levels_.size() - 1, graph, true);
}

void Hierarchy::add_level(const Graph& graph) {
  const bool symmetric = levels_.front().matrix.symmetric;
  Level& level = levels_.emplace_back();
  level.rows = graph.rows;
  level.matrix.diagonal = Array("diagonal", graph.rows);
  level.matrix.upper = Array("upper", graph.edges());
  level.matrix.lower = symmetric ? level.matrix.upper : Array("lower", graph.edges());
  level.matrix.symmetric = symmetric;
  for (Array* vector : {&level.b, &level.x, &level.scratch, &level.second, &level.first_image}) {
    *vector = Array("level", graph.rows + graph.ghosts());
  }
}

void Hierarchy::restrict_matrix(std::size_t fine) {
  const Level& from = levels_[fine];
  const Level& to = levels_[fine + 1];

  from.transfer->restrict_vector(from.scratch, to.scratch);
  from.transfer->restrict_matrix(from.matrix, to.scratch, to.matrix);
}

}  // namespace heatseam::sparse

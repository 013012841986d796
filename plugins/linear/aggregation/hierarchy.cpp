#include "hierarchy.hpp"

#include <algorithm>

#include "heatseam/fv/loops.hpp"

namespace heatseam::sparse {
namespace {

constexpr int most_lag = 3;

/// The rows at which coarsening stops. Factorising that many costs about one cycle.
GlobalIndex coarsest_rows(const Mesh& mesh) {
  const GlobalIndex share = mesh.global_cells / (mesh.dimension == 2 ? 12 : 100);
  return std::clamp<GlobalIndex>(share, 100, mesh.dimension == 2 ? 5000 : 1500);
}

/// leak = the sums of the rows. Those that are only round-off become zero.
void find_leaks(const Mesh& mesh, const Matrix& matrix, const Array& ones, const Array& leak) {
  multiply(mesh, matrix, ones, leak);

  fv::for_each(
      "drop_round_off", 0, mesh.cells, KOKKOS_LAMBDA(Index i) {
        if (fabs(leak(i)) <= row_sum_noise * matrix.diagonal(i)) leak(i) = 0;
      });
}

std::array<double, 2> sizes_of(const Mesh& mesh, const Array& diagonal, const Array& leak) {
  std::array<double, 2> sizes{};
  for (int n = 0; n < 2; ++n) {
    const double* values = (n == 0 ? diagonal : leak).data();
    sizes[n] = fv::sum_of(
        "level_size", 0, mesh.cells, KOKKOS_LAMBDA(Index i) { return fabs(values[i]); });
  }
  mesh.communicator.sum(sizes.data(), sizes.size());
  return sizes;
}

double dot(Index rows, const double* x, const double* y) {
  return fv::sum_of(
      "coarse_dot", 0, rows, KOKKOS_LAMBDA(Index i) { return x[i] * y[i]; });
}

/// y = b y + a x
void combine(Index rows, double b, double* y, double a, const double* x) {
  fv::for_each(
      "coarse_combine", 0, rows, KOKKOS_LAMBDA(Index i) { y[i] = b * y[i] + a * x[i]; });
}

}  // namespace

Hierarchy::Hierarchy(const Mesh& mesh, Smoothing smoothing)
    : mesh_(mesh), smoothing_(smoothing), ones_("ones", mesh.points()) {
  Kokkos::deep_copy(ones_, 1.0);
  Level& finest = levels_.emplace_back();
  finest.rows = mesh.cells;
  finest.scratch = Array("scratch", mesh.points());
}

void Hierarchy::update(const Matrix& matrix, bool regroup) {
  Level& finest = levels_.front();
  regroup = regroup || !coarsest_ || matrix.symmetric != finest.matrix.symmetric;
  finest.matrix = matrix;
  find_leaks(mesh_, matrix, ones_, finest.scratch);
  const std::array<double, 2> sizes = sizes_of(mesh_, matrix.diagonal, finest.scratch);
  const auto near = [&](int n) { return std::abs(sizes[n] - sizes_[n]) <= 0.05 * sizes_[n]; };
  if (!regroup && levels_.size() > 1 && near(0) && near(1) && ++lag_ <= most_lag) {
    finest.smoother->update(matrix);
    return;
  }
  sizes_ = sizes;
  lag_ = 0;
  if (regroup) {
    build();
  } else {
    for (std::size_t n = 0; n + 1 < levels_.size(); ++n) restrict_matrix(n);
  }
  for (std::size_t n = 0; n + 1 < levels_.size(); ++n)
    levels_[n].smoother->update(levels_[n].matrix);
  coarsest_->factorise(levels_.back().matrix);
}

void Hierarchy::build() {
  levels_.resize(1);
  Graph graph = graph_of(mesh_);
  HostMatrix host;
  for (GlobalIndex rows = mesh_.global_cells; rows > coarsest_rows(mesh_);) {
    Level& level = levels_.back();
    host.download(level.matrix, graph.rows, graph.edges());
    Coarsening coarsening = coarsen(graph, host);
    const GlobalIndex coarse_rows = graph.ranks.total(coarsening.graph.rows);
    // A cycle visits the next level twice, so a small gain would make it slower than it is worth.
    if (2 * coarse_rows > rows) break;
    if (!level.smoother) level.smoother.emplace(graph, smoothing_);
    level.transfer.emplace(coarsening);
    graph = std::move(coarsening.graph);
    rows = coarse_rows;
    add_level(graph);
    restrict_matrix(levels_.size() - 2);
  }
  coarsest_.emplace(graph);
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
  level.second_image = level.scratch;
}

// During an update, each level's scratch holds the sums of its rows.
void Hierarchy::restrict_matrix(std::size_t fine) {
  const Level& from = levels_[fine];
  const Level& to = levels_[fine + 1];

  from.transfer->restrict_vector(from.scratch, to.scratch);
  from.transfer->restrict_matrix(from.matrix, to.scratch, to.matrix);
}

void Hierarchy::cycle(std::size_t n, const Array& b, const Array& x) {
  if (n + 1 == levels_.size()) return coarsest_->solve(b, x);
  Level& level = levels_[n];
  const Level& coarse = levels_[n + 1];

  // Conjugate gradients need a symmetric cycle. For GMRES a first sweep costs more than it gains.
  if (level.matrix.symmetric) {
    level.smoother->relax(b, x);
    level.smoother->residual(b, x, level.scratch);
    level.transfer->restrict_vector(level.scratch, coarse.b);
  } else {
    Kokkos::deep_copy(x, 0.0);
    level.transfer->restrict_vector(b, coarse.b);
  }
  solve_coarse(n + 1);
  level.transfer->prolong(coarse.x, x);
  level.smoother->improve(b, x, level.scratch);
}

// The steps along c and d leave the residual orthogonal to w1 and w2, which minimises the error's
// energy if the matrix is symmetric, and otherwise the residual.
void Hierarchy::solve_coarse(std::size_t n) {
  Level& level = levels_[n];
  cycle(n, level.b, level.x);
  if (n + 1 == levels_.size()) return;
  const Index rows = level.rows;
  double *r = level.b.data(), *c = level.x.data(), *d = level.second.data();
  const double *ac = level.first_image.data(), *ad = level.second_image.data();
  const double* w1 = level.matrix.symmetric ? c : ac;
  const double* w2 = level.matrix.symmetric ? d : ad;

  level.smoother->multiply(level.x, level.first_image);
  std::array<double, 2> first{dot(rows, w1, ac), dot(rows, w1, r)};
  mesh_.communicator.sum(first.data(), first.size());
  const auto [w1_ac, w1_r] = first;
  if (!(w1_ac > 0)) return;
  const double length = w1_r / w1_ac;
  combine(rows, 1, r, -length, ac);

  cycle(n, level.b, level.second);
  level.smoother->multiply(level.second, level.second_image);
  std::array<double, 4> second{dot(rows, w1, ad), dot(rows, w2, ac), dot(rows, w2, ad),
                               dot(rows, w2, r)};
  mesh_.communicator.sum(second.data(), second.size());
  const auto [w1_ad, w2_ac, w2_ad, w2_r] = second;
  const double curvature = w2_ad - w2_ac * w1_ad / w1_ac;
  const double extra = curvature > 1e-12 * std::abs(w2_ad) ? w2_r / curvature : 0;
  combine(rows, length - extra * w1_ad / w1_ac, c, extra, d);
}

}  // namespace heatseam::sparse

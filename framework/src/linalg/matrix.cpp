#include "fv/stencil.hpp"
#include "heatseam/linear_solver.hpp"

namespace heatseam {
namespace {

struct Product {
  const Index *first_side, *side_face, *side_point, *side_sign;
  Index inner_faces;
  const double *diagonal, *upper, *lower, *x;
  double* y;

  HEATSEAM_INLINE void row(Index c) const {
    // Indexed by the sign, since a branch on it would be mispredicted.
    const double* const triangle[2] = {lower, upper};
    double sum = diagonal[c] * x[c];
    for (Index s = first_side[c]; s < first_side[c + 1]; ++s) {
      const Index face = side_face[s];
      if (face < inner_faces) sum += triangle[(side_sign[s] + 1) >> 1][face] * x[side_point[s]];
    }
    y[c] = sum;
  }

  template <int sides>
  HEATSEAM_INLINE void rows(const fv::CellRun& run) const {
    const double *entry[sides], *value[sides];
    bool plain = run.count > 1;
    Index inner = 0;
    for (int k = 0; k < sides; ++k) {
      if (run.face[k] >= inner_faces) continue;
      plain = plain && run.face[k] + run.count <= inner_faces;
      entry[inner] = (run.sign[k] > 0 ? upper : lower) + run.face[k];
      value[inner++] = x + run.point[k];
    }
    if (plain && inner == sides) return stream<sides>(run, entry, value);
    if (plain && inner == sides - 1) return stream<sides - 1>(run, entry, value);
    for (Index c = run.cell; c < run.cell + run.count; ++c) row(c);
  }

  template <int terms>
  HEATSEAM_INLINE void stream(const fv::CellRun& run, const double* const* entry,
                              const double* const* value) const {
    const double *d = diagonal + run.cell, *own = x + run.cell;
    double* out = y + run.cell;
    const Index count = run.count;
#pragma omp simd
    for (Index i = 0; i < count; ++i) {
      double sum = d[i] * own[i] + entry[0][i] * value[0][i] + entry[1][i] * value[1][i] +
                   entry[2][i] * value[2][i];
      if constexpr (terms > 3) sum += entry[3][i] * value[3][i];
      if constexpr (terms > 4) sum += entry[4][i] * value[4][i];
      if constexpr (terms > 5) sum += entry[5][i] * value[5][i];
      out[i] = sum;
    }
  }
};

template <int dimension>
struct OverRuns {
  Product product;
  fv::Runs<fv::CellRun> runs;

  HEATSEAM_INLINE void operator()(Index turn) const { runs.take_turn(turn, *this); }
  HEATSEAM_INLINE void operator()(const fv::CellRun& run) const {
    product.rows<2 * dimension>(run);
  }
};

template <int dimension>
void multiply_runs(const Product& product, const fv::Runs<fv::CellRun>& runs) {
  fv::detail::launch("multiply_runs", runs.turns(), OverRuns<dimension>{product, runs});
}

}  // namespace

Matrix::Matrix(const Mesh& mesh, bool is_symmetric)
    : diagonal("diagonal", mesh.cells),
      upper("upper", mesh.inner_faces),
      lower(is_symmetric ? upper : Array("lower", mesh.inner_faces)),
      symmetric(is_symmetric) {}

void multiply(const Mesh& mesh, const Matrix& matrix, const Array& x, const Array& y) {
  mesh.exchange(x);
  const Product product{mesh.first_side.data(),
                        mesh.side_face.data(),
                        mesh.side_point.data(),
                        mesh.side_sign.data(),
                        mesh.inner_faces,
                        matrix.diagonal.data(),
                        matrix.upper.data(),
                        matrix.lower.data(),
                        x.data(),
                        y.data()};
  if (!mesh.cartesian || !fv::on_host) {
    Kokkos::parallel_for(
        "multiply", mesh.cells, KOKKOS_LAMBDA(Index c) { product.row(c); });
    return;
  }
  (mesh.dimension == 2 ? multiply_runs<2> : multiply_runs<3>)(product,
                                                              fv::Stencil::of(mesh)->cell_runs);
}

}  // namespace heatseam

#include "survey.hpp"

#include "heatseam/fv/loops.hpp"

namespace heatseam::automatic {

bool is_dominant(const Mesh& mesh, const Matrix& matrix) {
  if (matrix.singular) return false;
  const Array ones("ones", mesh.points()), sums("row_sums", mesh.points());
  Kokkos::deep_copy(ones, 1.0);
  multiply(mesh, matrix, ones, sums);
  const double weak_rows = fv::sum_of(
      "weak_rows", 0, mesh.cells,
      KOKKOS_LAMBDA(Index c) { return sums(c) >= 0.015 * matrix.diagonal(c) ? 0.0 : 1.0; });
  return mesh.communicator.sum(weak_rows) <= 0.05 * static_cast<double>(mesh.global_cells);
}

}  // namespace heatseam::automatic

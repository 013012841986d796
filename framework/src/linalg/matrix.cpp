#include "heatseam/fv/loops.hpp"
#include "heatseam/linear_solver.hpp"

namespace heatseam {

Matrix::Matrix(const Mesh& mesh, bool is_symmetric)
    : diagonal("diagonal", mesh.cells),
      upper("upper", mesh.inner_faces),
      lower(is_symmetric ? upper : Array("lower", mesh.inner_faces)),
      symmetric(is_symmetric) {}

void multiply(const Mesh& mesh, const Matrix& matrix, const Array& x, const Array& y) {
  mesh.exchange(x);
  const Index* first = mesh.first_side.data();
  const Index* face = mesh.side_face.data();
  const Index* point = mesh.side_point.data();
  const Index* sign = mesh.side_sign.data();
  const Index inner_faces = mesh.inner_faces;
  fv::for_each(
      "multiply", 0, mesh.cells, KOKKOS_LAMBDA(Index c) {
        double sum = matrix.diagonal(c) * x(c);
        for (Index s = first[c]; s < first[c + 1]; ++s) {
          if (face[s] >= inner_faces) continue;
          sum += (sign[s] > 0 ? matrix.upper(face[s]) : matrix.lower(face[s])) * x(point[s]);
        }
        y(c) = sum;
      });
}

}  // namespace heatseam

#include "heatseam/fv/operations.hpp"

#include "heatseam/fv/loops.hpp"

namespace heatseam::fv {
namespace {

void copy_to_boundary(const Mesh& mesh, const Array& field) {
  const IndexArray owner = mesh.owner;
  const Index shift = mesh.point_of(0);
  for_each(
      "copy to boundary", mesh.inner_faces, mesh.faces,
      KOKKOS_LAMBDA(Index face) { field(face + shift) = field(owner(face)); });
}

}  // namespace

double sum_of_values(const Array& values, Index count) {
  return sum_of(
      "sum", 0, count, KOKKOS_LAMBDA(Index i) { return values(i); });
}

double largest_of(const Array& values, Index count) {
  return max_of(
      "largest", 0, count, KOKKOS_LAMBDA(Index i) { return values(i); });
}

double sum_of_magnitudes(const Array& values, Index count) {
  return sum_of(
      "sum magnitudes", 0, count, KOKKOS_LAMBDA(Index i) { return std::fabs(values(i)); });
}

double volume_of(const Mesh& mesh) {
  return mesh.communicator.sum(sum_of_values(mesh.volume, mesh.cells));
}

double integral_of(const Mesh& mesh, const Array& field) {
  const Array volume = mesh.volume;
  return mesh.communicator.sum(sum_of(
      "integral", 0, mesh.cells, KOKKOS_LAMBDA(Index c) { return volume(c) * field(c); }));
}

std::pair<double, double> range_of(const Mesh& mesh, const Array& field) {
  double extremes[2];
  for (int k = 0; k < 2; ++k) {
    const double sign = k == 0 ? -1 : 1;
    extremes[k] = max_of(
        "extreme", 0, mesh.points(), KOKKOS_LAMBDA(Index i) { return sign * field(i); });
  }
  mesh.communicator.max(extremes, 2);
  return {-extremes[0], extremes[1]};
}

void spread(const Mesh& mesh, const Array& field) {
  mesh.exchange(field);
  copy_to_boundary(mesh, field);
}

void spread(const Mesh& mesh, const VectorArray& field) {
  mesh.exchange(field);
  for (int axis = 0; axis < mesh.dimension; ++axis) copy_to_boundary(mesh, field[axis]);
}

}  // namespace heatseam::fv

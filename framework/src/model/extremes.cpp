#include "model/extremes.hpp"

#include <cfloat>

#include "heatseam/fv/loops.hpp"

namespace heatseam {
namespace {

using fv::or_infinite;

template <class Body>
double max_over_points(const char* name, const Mesh& mesh, const Body& body) {
  return mesh.communicator.max(
      std::max(fv::max_of(name, 0, mesh.cells, body),
               fv::max_of(name, mesh.point_of(mesh.inner_faces), mesh.points(), body)));
}

/// The largest coordinate among the points where the field reaches `level`, from `corner` on.
double furthest(const Mesh& mesh, const Array& field, double level, Vec3 corner, int axis) {
  const VectorArray centre = mesh.centre;
  return max_over_points(
      "place of peak", mesh, KOKKOS_LAMBDA(Index i) {
        const Vec3 place = centre.get(i);
        const bool counts =
            or_infinite(field(i)) >= level && place.x >= corner.x && place.y >= corner.y;
        return counts ? place[axis] : -DBL_MAX;
      });
}

}  // namespace

double local_top_speed(const VectorArray& velocity, Index begin, Index end) {
  const Array u = velocity.x, v = velocity.y;
  // In 2D, u stands in for w with no weight, which keeps a branch out of the loop.
  const double weight = velocity.z.extent(0) != 0 ? 1 : 0;
  const Array w = weight != 0 ? velocity.z : u;
  const double square = fv::max_of(
      "top speed", begin, end, KOKKOS_LAMBDA(Index i) {
        return or_infinite(u(i) * u(i) + v(i) * v(i) + weight * w(i) * w(i));
      });
  return std::sqrt(std::max(square, 0.0));
}

Array distance_from(const Mesh& mesh, const Array& field, double value) {
  Array distance("distance", field.extent(0));
  fv::for_each(
      "distance", 0, mesh.cells,
      KOKKOS_LAMBDA(Index i) { distance(i) = std::fabs(field(i) - value); });
  return distance;
}

Array magnitude_of(const Mesh& mesh, const VectorArray& field) {
  Array magnitude("magnitude", field.x.extent(0));
  fv::for_each(
      "magnitude", 0, mesh.cells, KOKKOS_LAMBDA(Index i) { magnitude(i) = norm(field.get(i)); });
  return magnitude;
}

Vec3 peak_of(const Mesh& mesh, const Array& field) {
  const Span span = span_of(mesh, field);
  const double tie = 1e-7 * span.width() + 1e-12 * std::fabs(span.high);
  const double level = std::isfinite(tie) ? span.high - tie : span.high;
  Vec3 peak;
  Vec3 corner{-DBL_MAX, -DBL_MAX, -DBL_MAX};
  for (int axis = 0; axis < mesh.dimension; ++axis) {
    peak[axis] = furthest(mesh, field, level, corner, axis);
    corner[axis] = peak[axis] - 1e-12 * std::fabs(peak[axis]);
  }
  return peak;
}

}  // namespace heatseam

#include "mesh/geometry.hpp"

#include <fmt/core.h>
#include <stdexcept>

namespace heatseam {
namespace {

constexpr Topology triangle{3, 3, {{{0, 1, -1, -1}, {1, 2, -1, -1}, {2, 0, -1, -1}}}, {0, 2, 1}};
constexpr Topology quadrilateral{
    4, 4, {{{3, 0, -1, -1}, {1, 2, -1, -1}, {0, 1, -1, -1}, {2, 3, -1, -1}}}, {0, 3, 2, 1}};
constexpr Topology tetrahedron{
    4, 4, {{{0, 2, 1, -1}, {0, 1, 3, -1}, {1, 2, 3, -1}, {0, 3, 2, -1}}}, {0, 2, 1, 3}};
constexpr Topology hexahedron{
    8,
    6,
    {{{0, 4, 7, 3}, {1, 2, 6, 5}, {0, 1, 5, 4}, {3, 7, 6, 2}, {0, 3, 2, 1}, {4, 5, 6, 7}}},
    {0, 3, 2, 1, 4, 7, 6, 5}};
constexpr Topology prism{6,
                         5,
                         {{{0, 1, 2, -1}, {3, 5, 4, -1}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}}},
                         {0, 2, 1, 3, 5, 4}};
constexpr Topology pyramid{
    5,
    5,
    {{{0, 3, 2, 1}, {0, 1, 4, -1}, {1, 2, 4, -1}, {2, 3, 4, -1}, {3, 0, 4, -1}}},
    {0, 3, 2, 1, 4}};

/// The order in which a face's key lists its corners.
struct Walk {
  int start = 0, count = 0;
  bool reversed = false;

  explicit Walk(const std::array<GlobalIndex, 4>& id) : count(id[2] < 0 ? 2 : id[3] < 0 ? 3 : 4) {
    for (int i = 1; i < count; ++i)
      if (id[i] < id[start]) start = i;
    reversed = count == 2 ? start == 1 : id[wrap(start + count - 1)] < id[wrap(start + 1)];
  }
  int wrap(int i) const { return i < count ? i : i - count; }
  int operator[](int step) const { return wrap(reversed ? start + count - step : start + step); }
};

std::array<GlobalIndex, 4> ids_of(const RegionCells& cells, const FaceCorners& face) {
  std::array<GlobalIndex, 4> id{-1, -1, -1, -1};
  for (int i = 0; i < face.count; ++i) id[i] = cells.vertex_id[face.vertex[i]];
  return id;
}

}  // namespace

const Topology& topology(std::uint8_t shape) {
  switch (shape) {
    case Shape::triangle:
      return triangle;
    case Shape::quadrilateral:
      return quadrilateral;
    case Shape::tetrahedron:
      return tetrahedron;
    case Shape::hexahedron:
      return hexahedron;
    case Shape::prism:
      return prism;
    case Shape::pyramid:
      return pyramid;
    default:
      throw std::invalid_argument(fmt::format("no cell has the shape {}", shape));
  }
}

FaceCorners side_corners(const RegionCells& cells, Index cell, int side) {
  FaceCorners face;
  for (const int corner : topology(cells.shape[cell]).side[side])
    if (corner >= 0) face.vertex[face.count++] = cells.corners[cells.first_corner[cell] + corner];
  return face;
}

FaceKey face_key(const std::array<GlobalIndex, 4>& corners) {
  const Walk walk(corners);
  FaceKey key;
  key.reversed = walk.reversed;
  for (int step = 0; step < walk.count; ++step) key.id[step] = corners[walk[step]];
  return key;
}

FaceKey side_key(const RegionCells& cells, Index cell, int side) {
  return face_key(ids_of(cells, side_corners(cells, cell, side)));
}

FaceGeometry polygon_geometry(const Vec3* corners, int count) {
  const Vec3 origin = corners[0];
  const Vec3 edge = corners[1] - origin;
  if (count == 2) return {{edge.y, -edge.x, 0}, origin + 0.5 * edge};
  if (count == 3) {
    const Vec3 other = corners[2] - origin;
    return {0.5 * cross(edge, other), origin + (1.0 / 3) * (edge + other)};
  }

  // A fan of triangles about the mean of the corners, which treats a warped face evenly.
  Vec3 hub, area;
  for (int i = 1; i < count; ++i) hub += (1.0 / count) * (corners[i] - origin);
  for (int i = 2; i < count; ++i) area += 0.5 * cross(corners[i - 1] - origin, corners[i] - origin);
  Vec3 moment;
  for (int i = 0; i < count; ++i) {
    const Vec3 a = corners[i] - origin - hub;
    const Vec3 b = corners[i + 1 < count ? i + 1 : 0] - origin - hub;
    moment += dot(cross(a, b), area) * (a + b);
  }
  const double square = dot(area, area);
  return {area, origin + (square > 0 ? hub + (1 / (6 * square)) * moment : hub)};
}

FaceGeometry side_geometry(const RegionCells& cells, Index cell, int side) {
  const FaceCorners face = side_corners(cells, cell, side);
  const Walk walk(ids_of(cells, face));
  std::array<Vec3, 4> corners;
  for (int step = 0; step < face.count; ++step)
    corners[step] = cells.vertices[face.vertex[walk[step]]];
  FaceGeometry geometry = polygon_geometry(corners.data(), face.count);
  if (walk.reversed) geometry.area = Vec3{} - geometry.area;
  return geometry;
}

CellGeometry cell_geometry(const RegionCells& cells, Index cell, int dimension) {
  const Topology& shape = topology(cells.shape[cell]);
  Vec3 apex;
  for (int i = 0; i < shape.corners; ++i)
    apex += (1.0 / shape.corners) * cells.vertices[cells.corners[cells.first_corner[cell] + i]];

  // A pyramid stands on each side, with its centroid d / (d + 1) of the way from apex to base.
  double volume = 0;
  Vec3 moment;
  for (int side = 0; side < shape.sides; ++side) {
    const FaceGeometry face = side_geometry(cells, cell, side);
    const double part = dot(face.area, face.centre - apex) / dimension;
    volume += part;
    moment += part * (face.centre - apex);
  }
  if (volume == 0) return {0, apex};
  return {volume, apex + (dimension / ((dimension + 1) * volume)) * moment};
}

Bounds bounds_of(const std::vector<Vec3>& points, const Communicator& communicator) {
  Bounds own;
  for (const Vec3 point : points) own.include(point);
  std::array<double, 6> reach{-own.low.x, -own.low.y, -own.low.z,
                              own.high.x, own.high.y, own.high.z};
  communicator.max(reach.data(), reach.size());
  return {{-reach[0], -reach[1], -reach[2]}, {reach[3], reach[4], reach[5]}};
}

std::string describe_place(Vec3 point, int dimension, int digits) {
  return dimension == 2
             ? fmt::format("({1:.{0}g}, {2:.{0}g})", digits, point.x, point.y)
             : fmt::format("({1:.{0}g}, {2:.{0}g}, {3:.{0}g})", digits, point.x, point.y, point.z);
}

}  // namespace heatseam

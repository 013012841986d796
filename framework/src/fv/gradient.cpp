#include "fv/gradient.hpp"

namespace heatseam::fv {
namespace {

void set_axial_area(const Stencil& stencil, Index begin, Index end, bool normal_only,
                    const VectorArray& axial_area) {
  const Mesh& mesh = stencil.mesh;
  const IndexArray owner = mesh.owner, neighbour = mesh.neighbour;
  const VectorArray centre = mesh.centre, area = mesh.area;
  const Array reach = stencil.reach;
  for_each(
      "axial area", begin, end, KOKKOS_LAMBDA(Index face) {
        const Vec3 d = centre.get(neighbour(face)) - centre.get(owner(face));
        axial_area.set(face, normal_only ? area.get(face) : reach(face) * d);
      });
}

struct InvertMoments {
  Array weight, reach;
  VectorArray axial_area;
  TensorArray inverse;

  template <class Cell>
  HEATSEAM_INLINE void operator()(const Cell& cell) const {
    if constexpr (!Cell::aligned) {
      Vec3 x, y, z{0, 0, Cell::dimension == 2 ? 1.0 : 0.0};
      cell.for_each_side([&](const auto& side) {
        const Vec3 e = side.read(axial_area, side.face);
        const Vec3 row = (side.share(weight) / reach(side.face)) * e;
        x += e.x * row;
        y += e.y * row;
        z += e.z * row;
      });
      const Vec3 yz = cross(y, z), zx = cross(z, x), xy = cross(x, y);
      const double scale = 1 / dot(x, yz);
      inverse.diagonal.set(cell.index, scale * Vec3{yz.x, zx.y, xy.z});
      inverse.off_diagonal.set(cell.index, scale * Vec3{zx.z, xy.x, yz.y});
    }
  }
};

template <bool FromDifferences>
struct Reconstruct {
  Array values, weight, volume;
  VectorArray axial_area, result;
  TensorArray inverse;

  template <class Cell>
  HEATSEAM_INLINE void operator()(const Cell& cell) const {
    Vec3 sum;
    cell.for_each_side([&](const auto& side) {
      const double difference = FromDifferences
                                    ? values(side.face)
                                    : side.sign * (values(side.point) - values(side.cell));
      sum += (side.share(weight) * difference) * side.read(axial_area, side.face);
    });
    const Index c = cell.index;
    const Vec3 gradient = Cell::aligned ? (1 / volume(c)) * sum : inverse.times(c, sum);
    result.x(c) = gradient.x;
    result.y(c) = gradient.y;
    if constexpr (Cell::dimension == 3) result.z(c) = gradient.z;
  }
};

}  // namespace

Gradient::Gradient(std::shared_ptr<const Stencil> stencil, const std::vector<bool>& normal_only)
    : stencil_(std::move(stencil)), axial_area_(stencil_->mesh.area) {
  const Mesh& mesh = stencil_->mesh;
  if (mesh.cartesian) return;
  axial_area_ = VectorArray("axial area", mesh.faces, mesh.dimension);
  set_axial_area(*stencil_, 0, mesh.faces, false, axial_area_);
  for (std::size_t p = 0; p < normal_only.size(); ++p) {
    const Patch& patch = mesh.patches[p];
    if (normal_only[p]) set_axial_area(*stencil_, patch.begin, patch.end, true, axial_area_);
  }
  inverse_ = {VectorArray("inverse moments", mesh.cells, 3),
              VectorArray("inverse moments", mesh.cells, 3)};
  for_each_cell("invert moments", *stencil_,
                InvertMoments{stencil_->weight, stencil_->reach, axial_area_, inverse_});
}

void Gradient::of_points(const Array& field, const VectorArray& result) const {
  const Mesh& mesh = stencil_->mesh;
  for_each_cell(
      "gradient", *stencil_,
      Reconstruct<false>{field, stencil_->weight, mesh.volume, axial_area_, result, inverse_});
  spread(mesh, result);
}

void Gradient::of_differences(const Array& differences, const VectorArray& result) const {
  const Mesh& mesh = stencil_->mesh;
  for_each_cell(
      "reconstruct", *stencil_,
      Reconstruct<true>{differences, stencil_->weight, mesh.volume, axial_area_, result, inverse_});
  spread(mesh, result);
}

}  // namespace heatseam::fv

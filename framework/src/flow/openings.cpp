#include "flow/openings.hpp"

#include "heatseam/fv/operations.hpp"
#include "heatseam/fv/sample.hpp"

namespace heatseam::fv {
namespace {

/// A difference in pressure drives nothing if the fluid's weight makes as much when it is this much
/// warmer, in K.
constexpr double negligible_warmth = 0.1;
/// Nor if it is this share of the pressures themselves.
constexpr double round_off = 1e-12;

double negligible_pressure(const Region& region) {
  if (!region.is_buoyant()) return 0;
  const Mesh& mesh = *region.mesh;
  double potential = 0;
  for (int axis = 0; axis < mesh.dimension; ++axis) {
    potential += std::fabs(region.gravity[axis]) * span_of(mesh, mesh.centre[axis]).width();
  }
  const Material& fluid = region.material;
  return negligible_warmth * std::fabs(fluid.expansion) * fluid.density * potential;
}

}  // namespace

std::vector<Index> total_pressure_faces(const Region& region) {
  const Mesh& mesh = *region.mesh;
  const Index first = mesh.inner_faces;
  std::vector<Index> total(mesh.faces - first);
  std::vector<std::size_t> openings;
  const Array sampled("opening pressure", total.size());
  for (std::size_t p = 0; p < mesh.patches.size(); ++p) {
    const auto& pressure = region.boundaries[p].pressure;
    if (!pressure) continue;
    openings.push_back(p);
    sample(*pressure, {mesh.face_centre, mesh.patches[p].begin, mesh.patches[p].end, 0}, sampled,
           -first);
  }
  if (openings.empty()) return total;

  const std::vector<double> pressure = to_host(sampled);
  const std::vector<Index> owner = to_host(mesh.owner), piece = pieces_of(mesh);
  // For each piece, the highest pressure and minus the lowest.
  std::vector<double> highest(mesh.pieces, -HUGE_VAL), minus_lowest = highest;
  for (const std::size_t p : openings) {
    const bool varies = region.boundaries[p].pressure->varies_in_time();
    for (Index face = mesh.patches[p].begin; face < mesh.patches[p].end; ++face) {
      const Index in = piece[owner[face]];
      highest[in] = varies ? HUGE_VAL : std::max(highest[in], pressure[face - first]);
      minus_lowest[in] = std::max(minus_lowest[in], -pressure[face - first]);
    }
  }
  mesh.communicator.max(highest.data(), highest.size());
  mesh.communicator.max(minus_lowest.data(), minus_lowest.size());

  const double negligible = negligible_pressure(region);
  using Type = BoundaryCondition::PressureType;
  for (const std::size_t p : openings) {
    const Type type = region.boundaries[p].pressure_type;
    for (Index face = mesh.patches[p].begin; face < mesh.patches[p].end; ++face) {
      const Index in = piece[owner[face]];
      const bool alike =
          highest[in] + minus_lowest[in] <= negligible + round_off * std::fabs(minus_lowest[in]);
      total[face - first] = (type == Type::automatic ? alike : type == Type::total) ? 1 : 0;
    }
  }
  return total;
}

}  // namespace heatseam::fv

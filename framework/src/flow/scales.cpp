#include "flow/scales.hpp"

#include <algorithm>

#include "heatseam/fv/loops.hpp"
#include "heatseam/fv/operations.hpp"

namespace heatseam::fv {
namespace {

/// Buoyancy counts towards the scale of forces only so that its round-off does not look large.
constexpr double weight_of_buoyancy = 1e-5;

/// On this rank, the integrals of the speed's square and of the gradient's components' sizes.
template <int Dimension>
void integrate(const Mesh& mesh, const VectorArray& u, const VectorArray& g, double* sums) {
  const Array volume = mesh.volume;
  sums[0] = sum_of(
      "kinetic energy", 0, mesh.cells, KOKKOS_LAMBDA(Index c) {
        const double w = Dimension == 3 ? u.z(c) : 0;
        return volume(c) * (u.x(c) * u.x(c) + u.y(c) * u.y(c) + w * w);
      });
  sums[1] = sum_of(
      "pressure force", 0, mesh.cells, KOKKOS_LAMBDA(Index c) {
        const double z = Dimension == 3 ? g.z(c) : 0;
        return volume(c) * (std::fabs(g.x(c)) + std::fabs(g.y(c)) + std::fabs(z));
      });
}

}  // namespace

FlowScales::FlowScales(const Region& region)
    : region_(region),
      volume_(volume_of(*region.mesh)),
      length_(std::pow(volume_, 1.0 / region.mesh->dimension)) {}

void FlowScales::measure_buoyancy(const Array& temperature) {
  const Material& fluid = region_.material;
  const auto [coldest, hottest] = span_of(*region_.mesh, temperature);
  const double per_kelvin = std::fabs(fluid.expansion) * norm(region_.gravity);
  const double reference = fluid.reference_temperature;
  buoyancy_ = fluid.density * per_kelvin * std::max(hottest - reference, reference - coldest);
  buoyancy_rate_ = std::sqrt(per_kelvin * (hottest - coldest) / length_);
}

void FlowScales::measure_flow(const VectorArray& velocity, const VectorArray& pressure_gradient) {
  const Mesh& mesh = *region_.mesh;
  double sums[2];
  if (mesh.dimension == 2) {
    integrate<2>(mesh, velocity, pressure_gradient, sums);
  } else {
    integrate<3>(mesh, velocity, pressure_gradient, sums);
  }
  mesh.communicator.sum(sums, 2);

  const double density = region_.material.density, viscosity = region_.material.viscosity;
  const double drive = sums[1] / volume_ + weight_of_buoyancy * buoyancy_;
  // A long thin region needs far more force than its size suggests, so this is only a floor.
  const double driven =
      1e-3 * std::min(std::sqrt(drive * length_ / density), drive * length_ * length_ / viscosity);
  speed_ = std::max(std::sqrt(sums[0] / volume_), driven);
  force_ = drive + speed_ * (density * speed_ + viscosity / length_) / length_;
}

double FlowScales::overall_rate() const {
  const Material& fluid = region_.material;
  return (speed_ + 10 * fluid.viscosity / (fluid.density * length_)) / length_;
}

}  // namespace heatseam::fv

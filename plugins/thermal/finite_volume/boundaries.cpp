#include "boundaries.hpp"

#include "heatseam/fv/average.hpp"
#include "heatseam/fv/loops.hpp"
#include "heatseam/fv/operations.hpp"
#include "heatseam/fv/sample.hpp"

namespace heatseam::finite_volume {
namespace {

constexpr double stefan_boltzmann = 5.670374419e-8;  // W/m²K⁴

/// Fluid that leaves more slowly than this is at rest, to round-off, and in touch with what is
/// outside. Otherwise nothing would fix the temperature before a draught starts.
constexpr double still = 1e-12;  // m/s

/// Returns how many conductances changed.
double linearise_laws(const Mesh& mesh, const Laws& laws, const Array& temperature,
                      const Array& flux, const Array& conductance, const Array& supply) {
  const VectorArray areas = mesh.area;
  const Index first = mesh.inner_faces, point = mesh.point_of(first);
  return fv::sum_of(
      "boundary laws", 0, mesh.first_port - first, KOKKOS_LAMBDA(Index i) {
        const double before = conductance(i), area = norm(areas.get(first + i));
        if (laws.kind(i) == Laws::fixed ||
            (laws.kind(i) == Laws::fixed_at_inflow && flux(first + i) < still * area)) {
          temperature(point + i) = laws.temperature(i);
          conductance(i) = HUGE_VAL;
        } else {
          const double t = temperature(point + i), far = laws.surroundings(i);
          const double emission = stefan_boltzmann * laws.emissivity(i);
          supply(i) = area * (laws.heat_flux(i) + laws.coefficient(i) * (laws.ambient(i) - t) +
                              emission * (far * far + t * t) * (far + t) * (far - t));
          // At absolute zero the true slope would leave nothing to fix the temperature.
          conductance(i) = area * (laws.coefficient(i) + 4 * emission * std::fmax(t * t * t, 1.0));
        }
        return conductance(i) != before ? 1.0 : 0.0;
      });
}

}  // namespace

Boundaries::Boundaries(const Region& region)
    : region_(region), mesh_(*region.mesh), count_(mesh_.first_port - mesh_.inner_faces) {
  for (Array* array : {&laws_.temperature, &laws_.heat_flux, &laws_.coefficient, &laws_.ambient,
                       &laws_.emissivity, &laws_.surroundings, &conductance_, &supply_}) {
    *array = Array("heat condition", count_);
  }
  std::vector<Index> kinds;
  for (std::size_t p = 0; p < mesh_.patches.size() && !mesh_.patches[p].is_interface; ++p) {
    const BoundaryCondition& condition = region.boundaries[p];
    const Laws::Kind given = condition.pressure ? Laws::fixed_at_inflow : Laws::fixed;
    kinds.resize(mesh_.patches[p].end - mesh_.inner_faces,
                 condition.temperature ? given : Laws::natural);
    radiates_ |= condition.radiation.has_value();
  }
  laws_.kind = to_device("heat condition", kinds);
  sample_laws(0);
  sampled_ = true;
}

void Boundaries::set_time(double time) {
  if (varies_) sample_laws(time);
}

void Boundaries::sample_laws(double time) {
  for (std::size_t p = 0; p < mesh_.patches.size() && !mesh_.patches[p].is_interface; ++p) {
    const BoundaryCondition& condition = region_.boundaries[p];
    const fv::Sites sites{mesh_.face_centre, mesh_.patches[p].begin, mesh_.patches[p].end, time};
    const auto sample = [&](const Expression& expression, const Array& values) {
      varies_ |= expression.varies_in_time();
      fv::sample(expression, sites, values, -mesh_.inner_faces);
    };
    const auto average = [&](const Expression& expression, const Array& values) {
      varies_ |= expression.varies_in_time();
      if (sampled_ && !expression.varies_in_time()) return;
      fv::average_over_faces(expression, mesh_, mesh_.patches[p], time, values);
    };
    if (condition.temperature) sample(*condition.temperature, laws_.temperature);
    if (condition.heat_flux) average(*condition.heat_flux, laws_.heat_flux);
    if (condition.heat_transfer) {
      average(condition.heat_transfer->coefficient, laws_.coefficient);
      sample(condition.heat_transfer->ambient, laws_.ambient);
    }
    if (condition.radiation) {
      average(condition.radiation->coefficient, laws_.emissivity);
      sample(condition.radiation->ambient, laws_.surroundings);
    }
  }
}

bool Boundaries::impose(const Array& temperature, const Array& flux) {
  const double changes = linearise_laws(mesh_, laws_, temperature, flux, conductance_, supply_);
  if (mesh_.communicator.sum(changes) == 0) return false;
  anchored_ = mesh_.communicator.max(fv::largest_of(conductance_, count_)) > 0;
  return true;
}

bool Boundaries::allows(const Array& from, const Array& to) const {
  if (!radiates_) return true;
  // From a cold start, the tangent to T⁴ overshoots by orders of magnitude.
  constexpr double margin = 300;
  const Array emissivity = laws_.emissivity;
  const Index point = mesh_.point_of(mesh_.inner_faces);
  const double wild = fv::sum_of(
      "radiating change", 0, count_, KOKKOS_LAMBDA(Index i) {
        const double t = to(point + i);
        return emissivity(i) > 0 && (t < 0 || t > 2 * from(point + i) + margin) ? 1.0 : 0.0;
      });
  return mesh_.communicator.sum(wild) == 0;
}

}  // namespace heatseam::finite_volume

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

/// `capacity` is that of fluid which comes back in, J/m³K. Returns how many conductances changed.
double linearise_laws(const Mesh& mesh, const Laws& laws, const Array& temperature,
                      const Array& flux, double capacity, const Array& conductance,
                      const Array& supply) {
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
          if (laws.kind(i) == Laws::mixed_at_inflow && flux(first + i) < 0) {
            // Danckwerts's condition, which unlike a fixed temperature fades with the inflow.
            const double entering = -capacity * flux(first + i);
            supply(i) += entering * (laws.temperature(i) - t);
            conductance(i) += entering;
            if (std::fabs(conductance(i) - before) < 0.1 * before) conductance(i) = before;
          }
        }
        return conductance(i) != before ? 1.0 : 0.0;
      });
}

/// m³/s, and for `carried_out` times the temperature.
struct Passage {
  double in = 0, out = 0, carried_out = 0;
};

/// On this rank.
Passage passage_through(const Mesh& mesh, const Patch& patch, const Array& temperature,
                        const Array& flux) {
  const IndexArray owner = mesh.owner;
  const auto out = KOKKOS_LAMBDA(Index face) { return std::fmax(flux(face), 0.0); };
  return {fv::sum_of(
              "inflow", patch.begin, patch.end,
              KOKKOS_LAMBDA(Index face) { return out(face) - flux(face); }),
          fv::sum_of("outflow", patch.begin, patch.end, out),
          fv::sum_of(
              "carried out", patch.begin, patch.end,
              KOKKOS_LAMBDA(Index face) { return out(face) * temperature(owner(face)); })};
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
    const Laws::Kind free = condition.pressure ? Laws::mixed_at_inflow : Laws::natural;
    kinds.resize(mesh_.patches[p].end - mesh_.inner_faces, condition.temperature ? given : free);
    if (condition.pressure) openings_.push_back(p);
    radiates_ |= condition.radiation.has_value();
  }
  const auto has_temperature = [&](std::size_t p) {
    return region.boundaries[p].temperature.has_value();
  };
  if (std::all_of(openings_.begin(), openings_.end(), has_temperature)) openings_.clear();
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

void Boundaries::mix_outflow(const Array& temperature, const Array& flux) {
  std::vector<double> sums;
  for (const std::size_t p : openings_) {
    const Passage passage = passage_through(mesh_, mesh_.patches[p], temperature, flux);
    sums.insert(sums.end(), {passage.in, passage.out, passage.carried_out});
  }
  mesh_.communicator.sum(sums.data(), sums.size());
  Passage all;
  for (std::size_t k = 0; k < sums.size(); k += 3) {
    all.out += sums[k + 1];
    all.carried_out += sums[k + 2];
  }
  recirculates_ = false;
  for (std::size_t k = 0; k < openings_.size() && all.out > 0; ++k) {
    const Passage own{sums[3 * k], sums[3 * k + 1], sums[3 * k + 2]};
    if (own.in == 0 || region_.boundaries[openings_[k]].temperature) continue;
    recirculates_ = true;
    // What enters is this opening's own outflow, and where that is too little, the others' too.
    const double borrowed = std::max(own.in - own.out, 0.0);
    const double mixed =
        (own.carried_out + borrowed * all.carried_out / all.out) / (own.out + borrowed);
    const Patch& patch = mesh_.patches[openings_[k]];
    const auto faces =
        std::make_pair(patch.begin - mesh_.inner_faces, patch.end - mesh_.inner_faces);
    Kokkos::deep_copy(Kokkos::subview(laws_.temperature, faces), mixed);
  }
}

bool Boundaries::impose(const Array& temperature, const Array& flux) {
  if (!openings_.empty()) mix_outflow(temperature, flux);
  const double changes =
      linearise_laws(mesh_, laws_, temperature, flux,
                     recirculates_ ? region_.material.density * region_.material.specific_heat : 0,
                     conductance_, supply_);
  if (mesh_.communicator.sum(changes) == 0) return false;
  anchored_ = mesh_.communicator.max(fv::largest_of(conductance_, count_)) > 0;
  return true;
}

double Boundaries::ties(const Array& inner) const {
  const Array outer = conductance_;
  const Index first = mesh_.inner_faces;
  return mesh_.communicator.sum(fv::sum_of(
      "boundary ties", 0, count_,
      KOKKOS_LAMBDA(Index i) { return std::fmin(outer(i), inner(first + i)); }));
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

#include "diagnostics/warnings.hpp"

#include <cstdio>
#include <fmt/format.h>

#include "diagnostics/sources.hpp"
#include "fv/measures.hpp"
#include "heatseam/fv/loops.hpp"
#include "mesh/geometry.hpp"
#include "mesh/quality.hpp"
#include "model/balance.hpp"
#include "model/refusals.hpp"
#include "model/scales.hpp"

namespace heatseam {
namespace {

/// The largest speed through a face times the distance across it, m²/s, where the temperature
/// changes by more than `jump`. Elsewhere the mesh resolves it however fast the flow.
double largest_transport(const Mesh& mesh, const Array& flux, const Array& temperature,
                         double jump) {
  const VectorArray area = mesh.area, centre = mesh.centre;
  const IndexArray owner = mesh.owner, neighbour = mesh.neighbour;
  return mesh.communicator.max(fv::max_of(
      "cell Peclet number", 0, mesh.faces, KOKKOS_LAMBDA(Index f) {
        if (std::fabs(temperature(neighbour(f)) - temperature(owner(f))) <= jump) return 0.0;
        const Vec3 normal = area.get(f), across = centre.get(neighbour(f)) - centre.get(owner(f));
        return std::fabs(flux(f) * dot(across, normal)) / dot(normal, normal);
      }));
}

double mean_speed(const RegionModel& bound) {
  const Mesh& mesh = *bound.region.mesh;
  const VectorArray velocity = bound.flow->fields().velocity;
  const Array volume = mesh.volume;
  const double integral = fv::sum_of(
      "mean speed", 0, mesh.cells,
      KOKKOS_LAMBDA(Index c) { return volume(c) * norm(velocity.get(c)); });
  return mesh.communicator.sum(integral) / bound.survey.volume;
}

/// The hydraulic diameter of a duct or a cavity, or the size of a body in a wide stream.
double flow_length(const RegionModel& bound) {
  double walls = 0;
  for (std::size_t p = 0; p < bound.region.boundaries.size(); ++p) {
    const BoundaryCondition& condition = bound.region.boundaries[p];
    if (!condition.slip && !condition.pressure && !condition.velocity)
      walls += bound.survey.patch_area[p];
  }
  return std::min(4 * bound.survey.volume / walls,
                  bound.region.mesh->dimension == 2 ? walls : std::sqrt(walls));
}

/// The thermal diffusivity, and the span of the present temperatures.
std::pair<double, Span> thermal_scales(const RegionModel& bound) {
  const Material& material = bound.region.material;
  const Span span = span_of(*bound.region.mesh, bound.thermal->fields().temperature);
  return {conductivity_of(bound, (span.low + span.high) / 2) /
              (material.density * material.specific_heat),
          span};
}

void persist_texts(State& state, const std::string& name, std::vector<std::string>& texts) {
  std::vector<double> codes;
  for (const std::string& text : texts) {
    for (const char c : text) codes.push_back(static_cast<unsigned char>(c));
    codes.push_back(-1);
  }
  state.shared(name, codes);
  texts.assign(1, "");
  for (const double code : codes) {
    if (code < 0)
      texts.emplace_back();
    else
      texts.back() += static_cast<char>(static_cast<int>(code));
  }
  texts.pop_back();
}

}  // namespace

void Warnings::add(const std::string& topic, const std::string& text) {
  if (std::find(topics_.begin(), topics_.end(), topic) != topics_.end()) return;
  topics_.push_back(topic);
  texts_.push_back(text);
  if (!printed_ || model_.communicator.rank() != 0) return;
  std::fflush(stdout);
  std::fputs(fmt::format("warning: {}\n", text).c_str(), stderr);
}

void Warnings::check_case() {
  for (const auto* given : {&model_.description.warnings, &model_.domain.warnings}) {
    for (const std::string& text : *given) add(text, text);
  }
  for (const auto& mesh : model_.domain.regions) {
    check_cells(*mesh);
    const bool touches = std::any_of(mesh->patches.begin(), mesh->patches.end(),
                                     [](const Patch& patch) { return patch.is_interface; });
    if (!touches && model_.regions.size() > 1) {
      add("alone " + mesh->name,
          fmt::format("region \"{}\" touches nothing, so it exchanges no heat with the others",
                      mesh->name));
    }
  }
  for (const Interface& interface : model_.domain.interfaces) {
    for (const int r : interface.region) {
      const RegionModel& bound = model_.regions[r];
      if (bound.thermal) continue;
      add("no heat " + bound.region.name,
          fmt::format("no heat crosses {}, since \"{}\" has no conductivity",
                      name_of(interface, model_), bound.region.name));
    }
  }
  for (const RegionModel& bound : model_.regions) {
    check_surroundings(bound);
    for (const std::string& text : unresolved_sources(model_, bound)) add(text, text);
  }
  Span given;
  for (const RegionModel& bound : model_.regions) given.include(bound.survey.temperature);
  if (radiates(model_) && given.low > 10 && given.low < 60) {
    add("celsius",
        fmt::format("radiation takes temperatures in kelvin, but {:g} looks like Celsius",
                    given.low));
  }
}

void Warnings::check_surroundings(const RegionModel& bound) {
  const Region& region = bound.region;
  if (!region.is_buoyant() || bound.survey.inflow > 0) return;
  const double reference = region.material.reference_temperature;
  std::optional<double> ambient;
  for (const BoundaryCondition& condition : region.boundaries) {
    if (!condition.pressure || !condition.temperature) continue;
    ambient = try_value(*condition.temperature, bound.survey.centroid, 0);
    if (!(std::fabs(*ambient - reference) > 1e-5 * std::fabs(reference))) return;
  }
  if (!ambient) return;
  add("surroundings " + region.name,
      fmt::format(
          "fluid enters region \"{}\" at {:g}, but its `reference_temperature` is {:g}. The "
          "difference drives a draught of its own; make them equal",
          region.name, *ambient, reference));
}

void Warnings::check_cells(const Mesh& mesh) {
  if (mesh.cartesian) return;  // Thin rectangles cost no accuracy.
  const MeshQuality quality = measure_quality(mesh);
  const auto check = [&](const char* measure, const MeshQuality::Worst& worst, double limit) {
    if (!(worst.value > limit)) return;
    add(measure + mesh.name,
        fmt::format(
            "region \"{}\" has poor cells: {} reaches {:.3g} near {}. Above {:g} the answer "
            "loses accuracy; mesh that part again",
            mesh.name, measure, worst.value, place_text(worst.place, mesh.dimension), limit));
  };
  check("non-orthogonality", quality.non_orthogonality, 70);
  check("skewness", quality.skewness, 2);
}

void Warnings::check_flow(double step) {
  for (const RegionModel& bound : model_.regions) {
    if (!bound.flow) continue;
    check_resolution(bound, step);
    check_laminar(bound);
    if (bound.thermal) check_inlets(bound);
  }
}

void Warnings::check_resolution(const RegionModel& bound, double step) {
  const Mesh& mesh = *bound.region.mesh;
  const Array& flux = bound.flow->fields().flux;
  const double cfl = step > 0 ? fv::sweep_rate(mesh, flux) * step : 0;
  // A step that follows `cfl` may overshoot it for a moment.
  const std::optional<double> target = model_.description.time.cfl;
  if (cfl > 1.001 && target.value_or(cfl) > 1) {
    add("cfl " + mesh.name,
        fmt::format("the CFL number in region \"{}\" has reached {:.3g}. Above 1 a changing "
                    "flow may be followed badly; check the answer with a shorter step",
                    mesh.name, cfl));
  }
  if (!bound.thermal) return;
  const auto [diffusivity, span] = thermal_scales(bound);
  const double jump = 0.2 * span.width() + 1e-6 * std::fabs(span.high);
  const double peclet =
      largest_transport(mesh, flux, bound.thermal->fields().temperature, jump) / diffusivity;
  if (peclet > 2) {
    add("peclet " + mesh.name,
        fmt::format(
            "the cell Peclet number in region \"{}\" has reached {:.3g} where the temperature "
            "is steep. Above 2 it may be smeared, and wiggle unless `thermal.convection` is "
            "`van-leer`; check the answer on a finer mesh",
            mesh.name, peclet));
  }
}

void Warnings::check_laminar(const RegionModel& bound) {
  const Region& region = bound.region;
  const double viscosity = region.material.viscosity / region.material.density;
  if (!(viscosity > 0)) return;
  const auto check = [&](const char* number, double value, double limit) {
    if (!(value > limit)) return;
    add(number + region.name,
        fmt::format("the {} number in region \"{}\" has reached about {:.2g}. Above {:g} the real "
                    "flow may be turbulent, and this solution is laminar",
                    number, region.name, value, limit));
  };
  check("Reynolds", mean_speed(bound) * flow_length(bound) / viscosity, 2300);
  if (!region.is_buoyant()) return;
  const auto [diffusivity, span] = thermal_scales(bound);
  double height = 0;
  for (int axis = 0; axis < 3; ++axis)
    height += bound.survey.extent[axis] * std::fabs(region.gravity[axis]) / norm(region.gravity);
  check("Rayleigh",
        buoyancy_of(region, span.width()) * std::pow(height, 3) / (viscosity * diffusivity), 1e9);
}

void Warnings::check_inlets(const RegionModel& bound) {
  const Region& region = bound.region;
  const std::vector<PatchFlows> flows = flows_of(bound);
  // Less than this is a wall's round-off, or a little backflow, kg/m²s.
  const double trickle = 0.01 * region.material.density * mean_speed(bound);
  for (std::size_t p = 0; p < flows.size(); ++p) {
    const BoundaryCondition& condition = region.boundaries[p];
    if (condition.temperature || condition.heat_transfer || condition.radiation) continue;
    if (!(flows[p].mass > trickle * bound.survey.patch_area[p])) continue;
    add("inlet " + region.name,
        fmt::format("fluid enters region \"{}\" through \"{}\", which has no `temperature`. It "
                    "takes that of the fluid just inside, so the answer may be arbitrary",
                    region.name, region.mesh->patches[p].name));
  }
}

void Warnings::check_balance(double step) {
  const double imbalance = energy_imbalance(model_, step);
  if (imbalance <= 1e-3) return;
  add("imbalance", fmt::format("the energy imbalance is {:.2g} of the largest heat flow. Tighten "
                               "`solver.tolerance` or `coupler.tolerance`",
                               imbalance));
}

void Warnings::check_jump(double jump) {
  const Span span = temperature_span(model_);
  if (jump <= 0.01 * span.width() + 1e-9 * std::fabs(span.high)) return;
  add("jump", fmt::format("the coupler has left a jump of {:.3g} across an interface, where the "
                          "temperatures span {:.3g}. Give it more `modes` or a tighter `tolerance`",
                          jump, span.width()));
}

void Warnings::check_pulses(const Pulses& pulses) {
  for (const Pulses::Input& input : pulses.inputs()) {
    const double error = (input.sampled - input.exact) / input.size;
    if (!(input.size > 0 && std::fabs(error) > 0.05)) continue;
    const std::string& origin = input.expression->origin();
    add("pulse " + origin,
        fmt::format(
            "{} changes too quickly for the steps, which put in about {:.0f} % too {} heat. "
            "Shorten `time.step`",
            origin, 100 * std::fabs(error), error > 0 ? "much" : "little"));
  }
}

void Warnings::persist(State& state) {
  persist_texts(state, "topics", topics_);
  persist_texts(state, "texts", texts_);
}

}  // namespace heatseam

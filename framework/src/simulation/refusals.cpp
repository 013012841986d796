#include "simulation/refusals.hpp"

#include <fmt/format.h>

#include "simulation/pieces.hpp"

namespace heatseam {
namespace {

std::string piece_text(const Model& model, const Pieces& pieces, int piece) {
  const Pieces::Example& example = pieces.example(piece);
  const RegionCase& region = *model.regions[example.region].description;
  return fmt::format("{}: the connected piece of \"{}\" at {}", region.origin, region.name,
                     place_text(example.place, model.domain.dimension));
}

void refuse_touching_fluids(const Model& model, Refusals& refusals) {
  for (const Interface& interface : model.domain.interfaces) {
    const RegionCase& first = *model.regions[interface.region[0]].description;
    const RegionCase& second = *model.regions[interface.region[1]].description;
    if (!first.flow || !second.flow) continue;
    refusals.add(
        fmt::format("{}: the fluid \"{}\" touches the fluid \"{}\". Make them one region, or put a "
                    "solid wall between them",
                    first.origin, first.name, second.name));
  }
}

void refuse_negative_kelvin(const Model& model, Refusals& refusals) {
  if (!radiates(model)) return;
  for (const RegionModel& bound : model.regions) {
    if (!bound.region.has_heat()) continue;
    Span given = bound.survey.temperature;
    const Expression& initial = bound.region.initial_temperature;
    if (bound.description->has_initial_temperature && !initial.varies_in_space())
      given.include(try_value(initial, {}, 0));
    if (given.low >= 0) continue;
    refusals.add(fmt::format(
        "{}: with radiation, all temperatures must be in kelvin, but this region is given {:g}",
        bound.description->origin, given.low));
  }
}

bool fixes_temperature(const BoundaryCondition& condition, Vec3 point) {
  const auto exchanges = [point](const std::optional<BoundaryCondition::Exchange>& exchange) {
    return exchange && try_value(exchange->coefficient, point, 0) != 0;
  };
  return condition.temperature || exchanges(condition.heat_transfer) ||
         exchanges(condition.radiation);
}

void refuse_floating_temperature(const Model& model, Refusals& refusals) {
  std::vector<bool> has_heat;
  for (const RegionModel& bound : model.regions) has_heat.push_back(bound.region.has_heat());
  const Pieces pieces(model.domain, has_heat);
  std::vector<double> fixed(pieces.count());
  for (int r = 0; r < static_cast<int>(has_heat.size()); ++r) {
    const Region& region = model.regions[r].region;
    for (std::size_t p = 0; has_heat[r] && p < region.boundaries.size(); ++p) {
      for (const BoundaryFace& face : faces_of(*region.mesh, region.mesh->patches[p])) {
        double& piece = fixed[pieces.of(r, face.cell)];
        if (piece == 0 && fixes_temperature(region.boundaries[p], face.centre)) piece = 1;
      }
    }
  }
  model.communicator.max(fixed.data(), fixed.size());
  const auto floating = std::find(fixed.begin(), fixed.end(), 0);
  if (floating == fixed.end()) return;
  refusals.add(piece_text(model, pieces, static_cast<int>(floating - fixed.begin())) +
               " has no steady state: nothing fixes its temperature. Give it, or a region that it "
               "touches, a boundary with `temperature`, `heat_transfer` or `radiation`");
}

/// What crosses the boundaries of each piece of a fluid, m³/s.
struct Throughput {
  std::vector<double> in, out;
  std::vector<double> along;  ///< Speed times area: the scale of round-off in the others.
  std::vector<double> openings;
};

Throughput throughput_of(const Region& region, int r, const Pieces& pieces, double time) {
  const std::vector<double> zeros(pieces.count());
  Throughput flows{zeros, zeros, zeros, zeros};
  for (std::size_t p = 0; p < region.boundaries.size(); ++p) {
    const BoundaryCondition& condition = region.boundaries[p];
    if (!condition.pressure && !condition.velocity) continue;
    for (const BoundaryFace& face : faces_of(*region.mesh, region.mesh->patches[p])) {
      const int piece = pieces.of(r, face.cell);
      if (condition.pressure) {
        ++flows.openings[piece];
        continue;
      }
      const Vec3 velocity = try_value(*condition.velocity, face.centre, time);
      const double outward = dot(velocity, face.area);
      (outward > 0 ? flows.out : flows.in)[piece] += std::fabs(outward);
      flows.along[piece] += norm(velocity) * norm(face.area);
    }
  }
  for (auto* sums : {&flows.in, &flows.out, &flows.along, &flows.openings})
    region.mesh->communicator.sum(sums->data(), sums->size());
  return flows;
}

void refuse_trapped_flow(const Model& model, int r, Refusals& refusals) {
  std::vector<bool> only(model.regions.size());
  only[r] = true;
  const Pieces pieces(model.domain, only);
  const Region& region = model.regions[r].region;
  for (const double time : survey_times(region, model.description.time)) {
    const Throughput flows = throughput_of(region, r, pieces, time);
    for (int piece = 0; piece < pieces.count(); ++piece) {
      const double in = flows.in[piece], out = flows.out[piece];
      // Profiles that balance exactly do so on a mesh only to its truncation error.
      const double allowed = 0.01 * std::max(in, out) + 1e-9 * flows.along[piece];
      if (flows.openings[piece] > 0 || !(std::fabs(in - out) > allowed)) continue;
      return refusals.add(fmt::format(
          "{} has {}: {:.4g} m³/s flows in and {:.4g} out{}. Make a boundary an opening, with "
          "`pressure`, or balance the velocities",
          piece_text(model, pieces, piece),
          in > out ? "inflow with no way out" : "outflow with no way in", in, out,
          time > 0 ? fmt::format(" at t = {:.4g}", time) : ""));
    }
  }
}

}  // namespace

bool radiates(const Model& model) {
  for (const RegionModel& bound : model.regions) {
    for (const BoundaryCondition& condition : bound.region.boundaries) {
      if (condition.radiation) return true;
    }
  }
  return false;
}

void refuse_unsolvable(const Model& model) {
  Refusals refusals;
  refuse_touching_fluids(model, refusals);
  refuse_negative_kelvin(model, refusals);
  if (model.description.time.steady) refuse_floating_temperature(model, refusals);
  for (int r = 0; r < static_cast<int>(model.regions.size()); ++r) {
    if (model.regions[r].survey.speed > 0) refuse_trapped_flow(model, r, refusals);
  }
  refusals.raise();
}

}  // namespace heatseam

#include "simulation/settler.hpp"

#include <fmt/core.h>

#include "flow/equations.hpp"
#include "fv/measures.hpp"
#include "model/balance.hpp"
#include "model/scales.hpp"
#include "parallel/guard.hpp"
#include "simulation/onset.hpp"
#include "simulation/stall_guard.hpp"
#include "simulation/trend.hpp"

namespace heatseam {
namespace {

using fv::Pace;

constexpr int most_caution = 5;
/// A flow has blown up when it is this many times faster than all that drives it.
constexpr double wild_speed = 8;
/// In a time step, a residual that stalls below this is a tremor that does not matter to the heat.
constexpr double trembling = 0.02;
/// What the means must reach: their uncertainty, and the imbalance of their heat.
constexpr double good_uncertainty = 0.01, good_imbalance = 0.002;
/// When the iterations run out, means that are no better than this are no answer.
constexpr double worst_uncertainty = 0.1, worst_imbalance = 0.02;

double top_speed(const RegionModel& bound) {
  const Mesh& mesh = *bound.region.mesh;
  return mesh.communicator.max(local_top_speed(bound.flow->fields().velocity, 0, mesh.cells));
}

void add_to_all(double amount, const Array& values) {
  fv::for_each(
      "add to all", 0, values.extent_int(0), KOKKOS_LAMBDA(Index i) { values(i) += amount; });
}

void carry_change_of_flux(const RegionModel& bound, const Array& earlier) {
  const Mesh& mesh = *bound.region.mesh;
  const Array flux = bound.flow->fields().flux, carried = bound.thermal->fields().carried;
  const Array temperature = bound.thermal->fields().temperature;
  const double capacity = bound.region.material.density * bound.region.material.specific_heat;
  const Index first = mesh.inner_faces, point = mesh.point_of(first);
  fv::for_each(
      "carry change", 0, carried.extent_int(0), KOKKOS_LAMBDA(Index i) {
        carried(i) -= capacity * (flux(first + i) - earlier(first + i)) * temperature(point + i);
      });
}

}  // namespace

Settler::Settler(Model& model, Passes& passes)
    : model_(model), passes_(passes), anderson_(model.communicator, 12) {}

void Settler::settle(bool moving) {
  if (passes_.is_buoyant()) passes_.linearise_heat();
  best_.take(state());
  first_speed_.clear();
  for (const RegionModel& bound : model_.regions)
    first_speed_.push_back(bound.flow ? top_speed(bound) : 0);
  calm_below_ = HUGE_VAL;

  int caution = passes_.pace().caution;
  disturbed_ = false;
  widest_rise_ = 0;
  floor_ = accepted_floor_;
  auto way = moving ? &Settler::march : &Settler::converge;
  for (;;) {
    if (way == &Settler::march) passes_.set_pace({Pace::marching, std::max(caution - 1, 0)});
    const Outcome outcome = attempt(way);
    if (passes_.stopped()) return;
    switch (outcome) {
      case Outcome::converged:
        return;
      case Outcome::disturbed:
        way = &Settler::follow_disturbance;
        break;
      case Outcome::moving:
        passes_.report().keeps_moving = true;
        return;
      case Outcome::stalled:
        way = &Settler::march;
        break;
      case Outcome::calm:
        if (way == &Settler::march)
          passes_.set_pace({Pace::implicit, caution = std::max(caution, 1)});
        way = &Settler::converge;
        break;
      case Outcome::blown_up:
        if (caution == most_caution || best_.arrays().empty()) {
          if (error_) std::rethrow_exception(error_);
          throw ConvergenceError(
              "the flow diverged, even in the shortest false time steps. Try a better mesh, or "
              "`convection: upwind`");
        }
        best_.restore(state());
        passes_.forget_throughput();
        passes_.set_pace({Pace::implicit, ++caution});
        if (way != &Settler::march) way = &Settler::converge;
    }
  }
}

void Settler::accept() { accepted_floor_ = 0.9 * floor_; }

void Settler::persist(State& state) { state.number("floor", accepted_floor_); }

Settler::Outcome Settler::attempt(Outcome (Settler::*way)()) {
  error_ = nullptr;
  try {
    return (this->*way)();
  } catch (const OutOfIterations&) {
    throw;
  } catch (const ConvergenceError&) {
    if (!failed_everywhere(std::current_exception())) throw;
    error_ = std::current_exception();
    return Outcome::blown_up;
  }
}

std::optional<double> Settler::iterate(bool with_heat) {
  passes_.require_iterations_left();
  passes_.solve_flow();
  if (blew_up()) return {};
  if (with_heat) passes_.advance_heat();
  passes_.count_iteration();
  const StepReport& report = passes_.report();
  return std::max(report.flow_residual, passes_.is_buoyant() ? report.heat_residual : 0);
}

Settler::Outcome Settler::converge() {
  const bool with_heat = passes_.is_buoyant();
  anderson_.restart();
  StallGuard guard;
  Trend trend;
  bool looked = false;
  for (int iteration = 0; !passes_.stopped(); ++iteration) {
    const bool accelerate =
        model_.description.solver.accelerate && iteration > 0 && guard.accelerates();
    if (accelerate) anderson_.before(passes_.unknowns(true, with_heat));
    const std::optional<double> residual = iterate(with_heat);
    if (!residual) return Outcome::blown_up;
    // The first residuals know nothing of the interfaces, which may be all that drives the flow.
    const bool converged =
        *residual <= std::max(passes_.report().tolerance, floor_) && (iteration > 0 || !with_heat);
    // Acceleration is slow to pin down an unstable rest, so it is looked for on the way too.
    const bool looks =
        converged || (passes_.report().heat_residual < 1e-3 && !std::exchange(looked, true));
    if (with_heat && looks && !disturbed_) {
      disturbed_ = disturb_doubtful_rest(model_);
      if (disturbed_) return Outcome::disturbed;
    }
    if (converged) break;
    // The residual of a wild state is also near 1.
    if (trend.record(*residual) && *residual < 0.2) best_.take(state());
    if (trend.since() >= patience(trend.best())) {
      if (!passes_.step().steady() && *residual < trembling) {
        floor_ = std::min(2 * *residual, trembling);
        break;
      }
      calm_below_ = std::min(0.1 * calm_below_, trend.best());
      return Outcome::stalled;
    }
    if (accelerate) anderson_.after(passes_.unknowns(true, with_heat));
    if (guard.record(*residual)) anderson_.restart();
  }
  return Outcome::converged;
}

Settler::Outcome Settler::follow_disturbance() {
  constexpr int fewest = 20, most = 400;
  double peak = 0, last_speed = 0;
  for (int iteration = 0; iteration < most && !passes_.stopped(); ++iteration) {
    const std::optional<double> residual = iterate(true);
    if (!residual) return Outcome::blown_up;
    peak = std::max(peak, *residual);
    double speed = 0;
    for (const RegionModel& bound : model_.regions) {
      if (bound.flow) speed += fv::mean_speed(*bound.region.mesh, bound.flow->fields().velocity);
    }
    const bool grows = speed > 1.001 * std::exchange(last_speed, speed);
    if (iteration >= fewest && !grows && *residual < 0.1 * peak) break;
  }
  best_.take(state());
  return Outcome::calm;
}

Settler::Outcome Settler::march() {
  const bool steady = passes_.step().steady();
  bool with_heat = passes_.is_buoyant();
  std::optional<Means> means;
  double first = 0, last = 0;
  for (int round = 0; !passes_.stopped(); ++round) {
    if (steady && round == 2) {
      best_.take(state());
      // The steady heat of the flow as it is now spares the wait for the fluid to warm through.
      if (passes_.has_heat() && !std::exchange(with_heat, true)) passes_.rough_out_heat();
      means.emplace(model_);
    }
    const std::optional<double> residual = march_round(with_heat, means ? &*means : nullptr);
    if (!residual) return Outcome::blown_up;
    first = std::max(first, *residual);
    const double calm = steady                    ? passes_.report().tolerance
                        : calm_below_ == HUGE_VAL ? trembling
                                                  : 0;
    if (*residual <= calm || *residual < std::min(calm_below_, 0.1 * first)) return Outcome::calm;
    if (!steady && round == 1) return Outcome::moving;
    const bool fades = *residual < 0.8 * std::exchange(last, *residual);
    if (!means) continue;
    const bool can_go_on = passes_.iterations_left() >= round_length();
    if (!means->end_round() && (can_go_on || !means->can_estimate())) continue;
    const Means::Estimate estimate = means->estimate();
    if (can_go_on
            ? fades || !are_final(estimate, round)
            : estimate.uncertainty > worst_uncertainty || estimate.imbalance > worst_imbalance)
      continue;
    passes_.report().spread = estimate.spread;
    end_with(*means);
    break;
  }
  return Outcome::moving;
}

std::optional<double> Settler::march_round(bool with_heat, Means* means) {
  double largest = 0, net_heat = 0;
  int count = 0;
  for (; count < round_length() && !passes_.stopped(); ++count) {
    const std::optional<double> residual = iterate(with_heat);
    if (!residual) return {};
    largest = std::max(largest, *residual);
    if (means != nullptr) means->add();
    if (with_heat && passes_.step().steady()) net_heat += net_heat_of(model_);
  }
  if (net_heat != 0) level_heat(net_heat / count);
  return largest;
}

/// The steps in which the fluid goes half way across its region.
int Settler::round_length() const {
  double steps = 0;
  for (const RegionModel& bound : model_.regions) {
    if (const auto* equations = fv::FlowEquations::of(bound.flow.get()))
      steps = std::max(steps, equations->steps_to_travel(norm(bound.survey.extent) / 2));
  }
  return static_cast<int>(std::clamp(steps, 40.0, 200.0));
}

/// A closed fluid that is weakly cooled takes far longer to warm than to mix. So all temperatures
/// are raised alike, by as much as would take away the heat that is piling up.
void Settler::level_heat(double net_heat) {
  for (const RegionModel& bound : model_.regions) {
    if (bound.flow && (!bound.survey.pressure.empty() || bound.survey.inflow > 0)) return;
  }
  const auto raise = [&](double amount) {
    for (const RegionModel& bound : model_.regions) {
      if (bound.thermal) add_to_all(amount, bound.thermal->fields().temperature);
    }
    passes_.linearise_heat();
    return net_heat_of(model_);
  };
  const double rise = passes_.report().temperature.width(), trial = 1e-3 * rise;
  const double before = raise(0), conductance = (before - raise(trial)) / trial;
  raise(conductance > 0 ? std::clamp(net_heat / conductance, -rise, rise) - trial : -trial);
}

/// The longer it has taken, the less is asked.
bool Settler::are_final(const Means::Estimate& estimate, int rounds) const {
  const double allowance = std::clamp(rounds / 30.0, 1.0, 3.0);
  return estimate.uncertainty <= allowance * good_uncertainty &&
         estimate.imbalance <= allowance * good_imbalance;
}

void Settler::end_with(const Means& means) {
  means.impose();
  // The last projection changes the flux a little, and the heat that it carries must follow.
  std::vector<Snapshot> fluxes(model_.regions.size());
  for (std::size_t r = 0; r < fluxes.size(); ++r) {
    if (model_.regions[r].flow) fluxes[r].take({model_.regions[r].flow->fields().flux});
  }
  passes_.finish_flow();
  for (std::size_t r = 0; r < fluxes.size(); ++r) {
    const RegionModel& bound = model_.regions[r];
    if (bound.flow && bound.thermal) carry_change_of_flux(bound, fluxes[r].arrays()[0]);
  }
}

bool Settler::blew_up() {
  for (std::size_t r = 0; r < model_.regions.size(); ++r) {
    const RegionModel& bound = model_.regions[r];
    if (!bound.flow) continue;
    const double speed = top_speed(bound) / wild_speed - first_speed_[r];
    if (speed <= driven_speed(bound, widest_rise_)) continue;
    if (bound.region.is_buoyant())
      widest_rise_ = std::max(widest_rise_, temperature_span(model_).width());
    if (!(speed <= driven_speed(bound, widest_rise_))) return true;
  }
  return false;
}

std::vector<Array> Settler::state() const {
  std::vector<Array> arrays;
  for (const Anderson::Part& part : passes_.unknowns(true, passes_.has_heat()))
    arrays.push_back(part.unknown.values);
  return arrays;
}

/// News crosses the region in a number of iterations that grows with the cells along it. A flow
/// that has come close is likelier to be slow than to be moving.
int Settler::patience(double residual) const {
  double cells = 0;
  for (const RegionModel& bound : model_.regions) {
    if (bound.flow) cells = std::max(cells, norm(bound.survey.extent) / cell_size_of(bound));
  }
  const double usual = std::clamp(cells, passes_.step().steady() ? 150.0 : 60.0, 600.0);
  return static_cast<int>((passes_.step().steady() && residual < 1e-3 ? 3 : 1) * usual);
}

}  // namespace heatseam

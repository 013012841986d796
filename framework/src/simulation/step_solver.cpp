#include "simulation/step_solver.hpp"

#include <algorithm>
#include <fmt/core.h>

#include "heatseam/error.hpp"
#include "simulation/anderson.hpp"
#include "simulation/stall_guard.hpp"
#include "simulation/stopwatch.hpp"

namespace heatseam {
namespace {

/// What a region as a whole may fail to conserve, over the heat that passes through.
constexpr double conservation = 1e-8;
/// How far a coupled solve cuts its error, when the outer loop must go round again anyway.
const double rough_goal = 0.03;

}  // namespace

class StepSolver::Loop {
 public:
  explicit Loop(Model& model)
      : model_(model),
        settings_(model.description.solver),
        flow_anderson_(model.communicator, 12),
        heat_anderson_(model.communicator, 12),
        linearisations_(model.regions.size()) {
    for (const RegionModel& region : model.regions) {
      has_flow_ |= region.flow != nullptr;
      has_heat_ |= region.thermal != nullptr;
      buoyant_ |= region.region.is_buoyant();
    }
  }

  StepReport solve(const TimeStep& step, const Observer& observer) {
    steady_ = step.steady();
    observer_ = &observer;
    stopped_ = false;
    report_ = {};
    largest_throughput_ = 0;
    heat_linearised_ = false;
    report_.tolerance = settings_.tolerance.value_or(!has_flow_ ? 1e-10 : steady_ ? 1e-6 : 1e-4);
    for (RegionModel& region : model_.regions) {
      if (const Timed timed(report_.flow_seconds); region.flow) region.flow->begin_step(step);
      if (const Timed timed(report_.heat_seconds); region.thermal) region.thermal->begin_step(step);
    }
    if (buoyant_ && !steady_) {
      alternate();
    } else {
      if (has_flow_) converge_flow();
      if (has_heat_ && !stopped_) converge_heat(report_.tolerance, true);
    }
    report_.converged = !stopped_;
    return report_;
  }

  void accept() {
    for (RegionModel& region : model_.regions) {
      if (region.flow) region.flow->end_step();
      if (region.thermal) region.thermal->end_step();
    }
  }

 private:
  /// A time step of buoyant flow: the heat by the latest flux, then the flow by that heat.
  void alternate() {
    linearise_heat();
    const double enough = std::max(report_.tolerance, 0.1 * report_.heat_residual);
    do {
      converge_heat(std::max(report_.tolerance, 0.01 * report_.heat_residual), false);
      converge_flow();
      linearise_heat();
    } while (report_.heat_residual > enough);
    if (net_residual_ > conservation) converge_heat(enough, true);
  }

  /// In a steady buoyant case, the heat goes along with each iteration.
  void converge_flow() {
    const bool with_heat = buoyant_ && steady_;
    flow_anderson_.restart();
    StallGuard guard;
    if (with_heat) linearise_heat();
    for (int iteration = 0; !stopped_; ++iteration) {
      require_iterations_left();
      // Most time steps need one iteration, and no memory of it.
      const bool accelerate = settings_.accelerate && iteration > 0 && guard.accelerates();
      if (accelerate) flow_anderson_.before(unknowns(true, with_heat));
      const bool settled = solve_flow();
      if (with_heat) {
        linearise_heat();
        solve_heat(rough_goal);
      }
      count_iteration();
      const double residual =
          std::max(report_.flow_residual, with_heat ? report_.heat_residual : 0);
      if (steady_ ? residual <= report_.tolerance : settled) break;
      if (accelerate) flow_anderson_.after(unknowns(true, with_heat));
      if (guard.record(residual)) flow_anderson_.restart();
    }
    if (!steady_ || stopped_) return;
    for (RegionModel& region : model_.regions) {
      if (region.flow) region.flow->finish();
    }
    heat_linearised_ = false;
  }

  /// Solves at least once, and ends linearised about the answer.
  void converge_heat(double tolerance, bool conserve) {
    if (!heat_linearised_) linearise_heat();
    heat_anderson_.restart();
    const auto converged = [&] {
      return report_.heat_residual <= tolerance && (!conserve || net_residual_ <= conservation);
    };
    for (bool closing = false; !stopped_;) {
      require_iterations_left();
      const bool accelerate = settings_.accelerate && heat_lags_ && !closing;
      if (accelerate) heat_anderson_.before(unknowns(false, true));
      const bool rough = steady_ && heat_lags_ && !closing;
      const bool interfaces_agree = solve_heat(rough ? rough_goal : 0) && !rough;
      if (accelerate) heat_anderson_.after(unknowns(false, true));
      linearise_heat();
      count_iteration();
      if (converged() && interfaces_agree) return;
      closing = converged();
    }
  }

  bool solve_flow() {
    const Timed timed(report_.flow_seconds);
    bool settled = true;
    report_.flow_residual = 0;
    for (RegionModel& region : model_.regions) {
      if (!region.flow) continue;
      const FlowReport flow =
          region.flow->solve(region.thermal ? region.thermal->fields().temperature : Array());
      require_finite(flow.residual, "flow", region);
      report_.flow_residual = std::max(report_.flow_residual, flow.residual);
      settled &= flow.settled;
    }
    heat_linearised_ = false;
    return settled;
  }

  void linearise_heat() {
    const Timed timed(report_.heat_seconds);
    double throughput = 0;
    heat_lags_ = false;
    for (std::size_t r = 0; r < model_.regions.size(); ++r) {
      RegionModel& region = model_.regions[r];
      if (!region.thermal) continue;
      const Linearisation& state =
          region.thermal->linearise(region.flow ? &region.flow->fields() : nullptr);
      require_finite(state.imbalance, "temperature", region);
      require_resolved(state, region);
      linearisations_[r] = &state;
      throughput += state.throughput;
      heat_lags_ |= state.lagged;
    }
    heat_linearised_ = true;

    // Each region is judged by its own heat, or a good conductor would hide its neighbours' errors.
    // But where in the end no heat flows, the imbalance and the throughput fall together.
    largest_throughput_ = std::max(largest_throughput_, throughput);
    const double least = std::max(1e-4 * throughput, 1e-6 * largest_throughput_);
    report_.heat_residual = net_residual_ = 0;
    for (const Linearisation* state : linearisations_) {
      if (state == nullptr || state->imbalance == 0) continue;
      const double scale = std::max({state->throughput, least, state->imbalance});
      report_.heat_residual = std::max(report_.heat_residual, state->imbalance / scale);
      net_residual_ = std::max(net_residual_, state->net_imbalance / scale);
    }
  }

  bool solve_heat(double goal) {
    const Timed timed(report_.heat_seconds);
    const CouplingReport coupling = model_.coupling->solve(linearisations_, goal);
    for (RegionModel& region : model_.regions) {
      if (region.thermal) region.thermal->update();
    }
    report_.coupling_iterations += coupling.iterations;
    report_.subdomain_solves += coupling.solves;
    report_.temperature_jump = coupling.jump;
    heat_linearised_ = false;
    return coupling.converged;
  }

  std::vector<Anderson::Part> unknowns(bool of_flow, bool of_heat) const {
    std::vector<Anderson::Part> parts;
    double temperature_scale = 0;
    for (const Linearisation* state : linearisations_) {
      if (state) temperature_scale = std::max(temperature_scale, state->hottest - state->coldest);
    }
    for (const RegionModel& region : model_.regions) {
      const Index cells = region.region.mesh->cells;
      if (of_flow && region.flow) {
        for (const Unknown& unknown : region.flow->unknowns()) parts.push_back({unknown, cells});
      }
      if (!of_heat || !region.thermal) continue;
      const std::vector<Unknown> unknowns = region.thermal->unknowns();
      if (unknowns.empty()) return {};
      for (Unknown unknown : unknowns) {
        // A kelvin counts the same in every region.
        if (unknown.scale > 0) unknown.scale = temperature_scale > 0 ? temperature_scale : 1;
        parts.push_back({unknown, cells, unknown.scale == 0});
      }
    }
    return parts;
  }

  void count_iteration() {
    ++report_.iterations;
    if (steady_ && *observer_) stopped_ = !(*observer_)(report_);
  }

  void require_iterations_left() const {
    const int limit = settings_.max_iterations.value_or(steady_ ? 20000 : 1000);
    if (report_.iterations < limit) return;
    throw ConvergenceError(fmt::format(
        "not converged after {} iterations: the flow's residual is {:.2g} and the heat's {:.2g}, "
        "against a tolerance of {:.2g}. {}",
        limit, report_.flow_residual, report_.heat_residual, report_.tolerance, advice()));
  }

  const char* advice() const {
    if (!steady_) return "Try a shorter step";
    return has_flow_ ? "The flow may not be steady: try a transient run, a finer mesh, or a lower "
                       "flow.velocity_relaxation"
                     : "Try a better initial temperature";
  }

  void require_finite(double residual, const char* field, const RegionModel& region) const {
    if (std::isfinite(residual)) return;
    throw ConvergenceError(
        fmt::format("the {} diverged in \"{}\". {}", field, region.region.name, advice()));
  }

  /// A singular system gives temperatures so large that their round-off would excuse any imbalance.
  static void require_resolved(const Linearisation& state, const RegionModel& region) {
    const double size = std::max(std::fabs(state.coldest), std::fabs(state.hottest));
    if (size < 1e12) return;
    throw ConvergenceError(fmt::format(
        "the temperature diverged in \"{}\", to {:.3g}. See that its heat has a way out",
        region.region.name, size));
  }

  Model& model_;
  const SolverCase& settings_;
  bool has_flow_ = false, has_heat_ = false, buoyant_ = false;
  Anderson flow_anderson_, heat_anderson_;

  bool steady_ = false, stopped_ = false;
  const Observer* observer_ = nullptr;
  StepReport report_;

  std::vector<const Linearisation*> linearisations_;
  bool heat_linearised_ = false, heat_lags_ = false;
  double net_residual_ = 0, largest_throughput_ = 0;
};

StepSolver::StepSolver(Model& model) : loop_(std::make_unique<Loop>(model)) {}
StepSolver::~StepSolver() = default;

StepReport StepSolver::solve(const TimeStep& step, const Observer& observer) {
  return loop_->solve(step, observer);
}

void StepSolver::accept() { loop_->accept(); }

}  // namespace heatseam

#pragma once

#include <vector>

#include "heatseam/fields.hpp"
#include "heatseam/linear_solver.hpp"
#include "heatseam/ports.hpp"
#include "heatseam/region.hpp"
#include "heatseam/state.hpp"
#include "heatseam/time_step.hpp"

namespace heatseam {

/// One region's energy equation. All ranks make the same calls, in this order:
///
///     begin_step { linearise { solve | respond } solve update } linearise end_step
///
/// Each port is under the condition
///
///     heat = given.heat + conductance (given.temperature - temperature),
///
/// so a conductance of zero fixes its heat, and an infinite one its temperature. A new set of
/// conductances may cost a factorisation; the last two sets are remembered.
class ThermalSubdomain {
 public:
  using Kind = ThermalSubdomain;
  static constexpr const char* kind = "thermal";

  struct Context {
    const Region& region;  ///< It outlives the plugin.
    LinearSolverSource linear_solver;
  };

  virtual ~ThermalSubdomain() = default;

  /// Starts a step from the last accepted state.
  virtual void begin_step(const TimeStep& step) = 0;

  /// Linearises about the present temperature. `flow` is null in a solid.
  virtual const Linearisation& linearise(const FlowFields* flow) = 0;

  /// Solves the linearised equation. An iterative method starts from the last solve since
  /// linearise(), and cuts that one's residual under the new condition by the factor `reduction`.
  virtual void solve(const std::vector<double>& conductance, const PortValues& given,
                     double reduction, PortValues& result) = 0;

  /// For each of a block of changes in `given`, the change in the result of solve().
  /// The default takes differences of solves.
  virtual void respond(const std::vector<double>& conductance,
                       const std::vector<PortValues>& changes, double reduction,
                       std::vector<PortValues>& results);

  /// Moves the present temperature to the last solve, or part of the way if that is safer.
  virtual void update() = 0;

  /// Accepts the step.
  virtual void end_step() = 0;

  /// The temperature is always the present one. The balance is as of the last linearise().
  virtual const ThermalFields& fields() const = 0;

  /// Called between steps, or between the iterations of a steady case.
  virtual void persist(State& state) = 0;

  /// If any subdomain has none, the iterations are not accelerated.
  virtual std::vector<Unknown> unknowns() { return {}; }
};

}  // namespace heatseam

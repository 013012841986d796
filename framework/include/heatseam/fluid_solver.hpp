#pragma once

#include <vector>

#include "heatseam/fields.hpp"
#include "heatseam/linear_solver.hpp"
#include "heatseam/region.hpp"
#include "heatseam/state.hpp"
#include "heatseam/time_step.hpp"

namespace heatseam {

struct FlowReport {
  /// How far the flow was from its equations before the call, scaled to be of order 1 at rest.
  double residual = 0;
  /// In a transient case: the step needs no more calls, unless the temperature changes.
  bool settled = true;
};

/// Finds one region's flow. All ranks make the same calls.
class FluidSolver {
 public:
  using Kind = FluidSolver;
  static constexpr const char* kind = "fluid";

  struct Context {
    const Region& region;  ///< It outlives the plugin.
    LinearSolverSource linear_solver;
  };

  virtual ~FluidSolver() = default;

  /// Starts a step from the last accepted state. fields() then holds a first guess at its end.
  virtual void begin_step(const TimeStep& step) = 0;

  /// Improves the flow at the end of the step, or makes one iteration towards the steady flow.
  /// `temperature` has a value for each point, or none if the region has no energy equation.
  virtual FlowReport solve(const Array& temperature) = 0;

  /// Called once a steady flow has converged, before the heat is solved for the last time.
  /// It removes what divergence and damping the iterations have left.
  virtual void finish() {}

  /// Accepts the step.
  virtual void end_step() = 0;

  virtual const FlowFields& fields() const = 0;

  /// Called between steps, or between the iterations of a steady case.
  virtual void persist(State& state) = 0;

  /// If there are none, the iterations are not accelerated.
  virtual std::vector<Unknown> unknowns() { return {}; }
};

}  // namespace heatseam

#pragma once

#include <functional>
#include <memory>

#include "model/model.hpp"

namespace heatseam {

/// The counts and times run from the start of the step.
struct StepReport {
  int iterations = 0;  ///< Of the outer loop.
  int coupling_iterations = 0;
  int subdomain_solves = 0;
  double flow_residual = 0, heat_residual = 0;
  double tolerance = 0;  ///< What the residuals must fall below.
  double temperature_jump = 0;
  double flow_seconds = 0, heat_seconds = 0;
  bool converged = false;
};

/// The outer loop, which brings flow and heat to agreement in one step. A steady case is one step.
class StepSolver {
 public:
  /// Called after each outer iteration of a steady case, when the model may be saved.
  /// It returns whether to go on.
  using Observer = std::function<bool(const StepReport&)>;

  explicit StepSolver(Model& model);
  ~StepSolver();
  StepSolver(const StepSolver&) = delete;
  StepSolver& operator=(const StepSolver&) = delete;

  /// Begins and solves a step, without accepting it. Throws ConvergenceError if a residual stops
  /// being finite or the iterations run out.
  StepReport solve(const TimeStep& step, const Observer& observer);

  /// Accepts the step that was solved.
  void accept();

 private:
  class Loop;
  std::unique_ptr<Loop> loop_;
};

}  // namespace heatseam

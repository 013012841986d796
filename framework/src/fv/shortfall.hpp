#pragma once

#include <fmt/core.h>

#include "heatseam/error.hpp"
#include "heatseam/linear_solver.hpp"

namespace heatseam::fv {

/// Whether a solve that had to be accurate was not. A rough one is judged by the loop round it, and
/// one with no iterations had a right-hand side that is not finite, which is divergence.
inline bool stopped_short(const SolveReport& report, double reduction) {
  return !report.converged && report.iterations > 0 && reduction < 1e-4;
}

[[noreturn]] inline void throw_stopped_short(const Mesh& mesh, const char* field,
                                             const SolveReport& report) {
  throw ConvergenceError(
      fmt::format("the linear solver did not find the {} in region \"{}\" in {} iterations. Raise "
                  "`linear_solver.max_iterations`, or try another `linear_solver.type`",
                  field, mesh.name, report.iterations));
}

}  // namespace heatseam::fv

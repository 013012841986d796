#include "heatseam/coupling/flux_optimization.hpp"

#include <algorithm>
#include <cmath>

namespace heatseam {
namespace {

constexpr std::size_t block_size = 32;
/// Accurate enough for one iteration to meet the default tolerance.
constexpr double response_reduction = 1e-12;

}  // namespace

FluxOptimization::FluxOptimization(CouplingProblem& problem)
    : problem_(problem), sweep_(problem, Sweep::Control::flux), responses_(problem) {}

int FluxOptimization::couple() {
  InterfaceVector control = first_guess(sweep_.start());
  sweep_.solve(control);
  int iterations = 0;
  for (double last_norm = HUGE_VAL; !problem_.converged(); ++iterations) {
    const InterfaceVector jump = removable(problem_.jump());
    const double norm = problem_.norm(jump);
    review_responses(iterations == 0, norm / last_norm);
    last_norm = norm;
    const double reduction = std::clamp(0.01 * problem_.needed_reduction(jump), 1e-13, 1e-2);
    correct(control);
    sweep_.solve(control, reduction);
  }
  return iterations;
}

/// Responses that are up to date would come out the same, so a restart that cannot tell whether
/// they are loses time but changes nothing.
void FluxOptimization::forget_old_responses() {
  extra_iterations_ = 0;
  if (revision_ == problem_.revision()) return;
  responses_.keep(0);
  answered_ = 0;
}

void FluxOptimization::review_responses(bool first, double contraction) {
  if (!first) {
    if (contraction > 0.3 || ++extra_iterations_ > answered_) forget_old_responses();
    return;
  }
  // Newton's method on a steady k(T) takes few steps, and each changes the responses greatly.
  const auto& wall = problem_.wall_coefficients();
  const double measure = problem_.norm(wall[0]) + problem_.norm(wall[1]);
  if (problem_.steady() && std::abs(measure - wall_measure_) > 1e-12 * measure) {
    forget_old_responses();
  }
  wall_measure_ = measure;
}

void FluxOptimization::respond_to_new_functions() {
  if (answered_ == 0) revision_ = problem_.revision();
  // A flux that moves the temperature by about a kelvin stands clear of round-off.
  const auto& wall = problem_.wall_coefficients();
  const double scale = std::min(problem_.norm(wall[0]), problem_.norm(wall[1]));
  while (answered_ < basis_size()) {
    std::vector<InterfaceVector> causes;
    while (causes.size() < block_size && answered_ < basis_size()) {
      causes.emplace_back(scale * basis_function(answered_++));
    }
    const std::vector<InterfaceVector> effects = sweep_.respond(causes, response_reduction);
    for (std::size_t j = 0; j < causes.size(); ++j) {
      responses_.add(std::move(causes[j]), sweep_.orient(effects[j]), 1e-14);
    }
  }
}

void FluxOptimization::correct(InterfaceVector& control) {
  InterfaceVector left = problem_.jump();
  do {
    respond_to_new_functions();
    responses_.minimise(control, left);
  } while (problem_.needed_reduction(left) < 2 && grow_basis());
}

InterfaceVector FluxOptimization::within_reach(const InterfaceVector& jump) const {
  if (responses_.size() == 0) return jump;
  InterfaceVector control = problem_.filled(0);
  InterfaceVector left = jump;
  responses_.minimise(control, left);
  return jump - left;
}

void FluxOptimization::persist(State& state) {
  responses_.persist(state, "responses");
  state.number("answered", answered_);
  state.number("wall_measure", wall_measure_);
  state.number("extra_iterations", extra_iterations_);
  if (state.loading()) revision_.reset();
}

}  // namespace heatseam

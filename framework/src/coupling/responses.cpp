#include "heatseam/coupling/responses.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace heatseam {
namespace {
double knob(const char* n, double d) { return getenv(n) ? atof(getenv(n)) : d; } // TMP

/// The most responses that one problem gathers before it starts afresh, which bounds the memory.
constexpr std::size_t restart_length = 100;

double local_dot(const InterfaceVector& a, const InterfaceVector& b) {
  const double* x = std::begin(a);
  const double* y = std::begin(b);
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t i = 0; i < a.size(); ++i) sum += x[i] * y[i];
  return sum;
}

void add_multiple(double factor, const InterfaceVector& from, InterfaceVector& to) {
  const double* x = std::begin(from);
  double* y = std::begin(to);
#pragma omp simd
  for (std::size_t i = 0; i < from.size(); ++i) y[i] += factor * x[i];
}

}  // namespace

Responses::Responses(const CouplingProblem& problem)
    : problem_(problem), weight_(problem.geometry().area) {
  double area = 0;
  for (const auto& interface : problem.interfaces()) area += interface.area;
  weight_ /= area;
}

void Responses::keep(std::size_t count) {
  causes_.resize(std::min(count, size()));
  effects_.resize(causes_.size());
}

std::vector<double> Responses::project_out(InterfaceVector& effect) const {
  std::vector<double> amounts(size());
  if (amounts.empty()) return amounts;
  const InterfaceVector weighted = weight_ * effect;
  for (std::size_t j = 0; j < size(); ++j) amounts[j] = local_dot(effects_[j], weighted);
  problem_.communicator().sum(amounts.data(), amounts.size());
  for (std::size_t j = 0; j < size(); ++j) add_multiple(-amounts[j], effects_[j], effect);
  return amounts;
}

void Responses::subtract_causes(const std::vector<double>& amounts, InterfaceVector& cause) const {
  for (std::size_t j = 0; j < amounts.size(); ++j) add_multiple(-amounts[j], causes_[j], cause);
}

double Responses::add(InterfaceVector cause, InterfaceVector effect, double novelty) {
  const double before = problem_.norm(effect);
  // Classical Gram-Schmidt is orthogonal to round-off if it is done twice.
  for (int pass = 0; pass < 2; ++pass) subtract_causes(project_out(effect), cause);
  const double after = problem_.norm(effect);
  if (!(after > novelty * before)) return 0;
  causes_.push_back(std::move(cause /= after));
  effects_.push_back(std::move(effect /= after));
  return after;
}

void Responses::minimise(InterfaceVector& control, InterfaceVector& residual) const {
  subtract_causes(project_out(residual), control);
}

void Responses::persist(State& state, const std::string& name) {
  problem_.persist(state, name + "_causes", causes_);
  problem_.persist(state, name + "_effects", effects_);
}

QuasiNewton::QuasiNewton(const CouplingProblem& problem, std::size_t recycled)
    : problem_(problem), recycled_(recycled), fresh_(problem), earlier_(problem) {}

void QuasiNewton::learn(const InterfaceVector& control, const InterfaceVector& residual) {
  const InterfaceVector cause = control - last_control_;
  const InterfaceVector effect = residual - last_residual_;
  // Inexact solves can give a response that promises to remove what it does not. It would be used
  // again at every step, so once the residual outlasts its forecast the responses are dropped.
  const double norm = problem_.norm(residual);
  gain_ = std::max(gain_, problem_.norm(effect) / problem_.norm(cause));
  const bool misled =
      norm > 0.3 * problem_.norm(last_residual_) && norm > 2 * (1 + gain_) * forecast_;
  double size = misled || fresh_.size() == restart_length ? 0 : fresh_.add(cause, effect, 1e-6);
  if (size == 0) {
    fresh_.keep(0);
    size = fresh_.add(cause, effect);
  }
  sizes_.resize(fresh_.size());
  if (size > 0) sizes_.back() = size;
}

void QuasiNewton::step(InterfaceVector& control, const InterfaceVector& residual) {
  if (steps_ == 0) {
    first_norm_ = problem_.norm(residual);
    gain_ = 0;
  } else {
    learn(control, residual);
  }
  // A preconditioner that is any good gains a digit in three steps.
  if (steps_ % 3 == 0 && steps_ > 0 && earlier_.size() > 0 &&
      problem_.norm(residual) > first_norm_ * std::pow(0.1, steps_ / 3)) {
    earlier_.keep(0);
  }
  ++steps_;
  last_control_ = control;
  last_residual_ = residual;
  InterfaceVector left = residual;
  fresh_.minimise(control, left);
  forecast_ = problem_.norm(left);
  earlier_.minimise(control, left);
  control += left;
}

void QuasiNewton::finish(const InterfaceVector& control, const InterfaceVector& residual) {
  if (steps_ > 0 && recycled_ > 0) {
    learn(control, residual);
    // The first responses are the smooth ones, which matter most and longest.
    if (earlier_.size() >= recycled_) earlier_.keep(recycled_ / 2);
    const double round_off = knob("CP_N", 30) * std::numeric_limits<double>::epsilon() * problem_.norm(control);
    for (std::size_t j = 0; j < fresh_.size(); ++j) {
 recycle(fresh_.causes_[j], fresh_.effects_[j], round_off / sizes_[j]);}
  }
  fresh_.keep(0);
  steps_ = 0;
}

/// Makes the earlier responses predict this one, whose effect has a norm of 1 and an error of `noise`.
void QuasiNewton::recycle(const InterfaceVector& cause, const InterfaceVector& effect, double noise) {
  InterfaceVector novel = effect;
  std::vector<double> amounts = earlier_.project_out(novel);
  // Outside the earlier responses, step() takes a cause to be minus its effect.
  InterfaceVector error = cause + novel;
  earlier_.subtract_causes(amounts, error);
  const double novelty = problem_.norm(novel);
  const double miss = problem_.norm(error);
  if (miss <= noise) return;
  if (novelty > std::max(noise, knob("CP_V", 1e-4) * miss)) {
    if (earlier_.size() >= recycled_ || earlier_.add(-novel, novel, 0.5) == 0) return;
    // An error that the new direction can explain leaves the earlier responses standing.
    if (miss <= knob("CP_K", 1) * novelty) {
      add_multiple(1 / novelty, error, earlier_.causes_.back());
      return;
    }
    amounts.push_back(novelty);
  }
  // Broyden's update: the least change that removes the error.
  for (std::size_t j = 0; j < amounts.size(); ++j) {
    add_multiple(amounts[j], error, earlier_.causes_[j]);
  }
}

}  // namespace heatseam

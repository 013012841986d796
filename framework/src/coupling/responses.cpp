#include "heatseam/coupling/responses.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace heatseam {
namespace {

/// The most responses that one problem adds before it starts afresh, which bounds the memory.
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

bool Responses::add(InterfaceVector cause, InterfaceVector effect, double novelty) {
  const double before = problem_.norm(effect);
  // Classical Gram-Schmidt is orthogonal to round-off if it is done twice.
  for (int pass = 0; pass < 2; ++pass) subtract_causes(project_out(effect), cause);
  const double after = problem_.norm(effect);
  if (!(after > novelty * before)) return false;
  causes_.push_back(std::move(cause /= after));
  effects_.push_back(std::move(effect /= after));
  return true;
}

void Responses::minimise(InterfaceVector& control, InterfaceVector& residual) const {
  subtract_causes(project_out(residual), control);
}

void Responses::persist(State& state, const std::string& name) {
  problem_.persist(state, name + "_causes", causes_);
  problem_.persist(state, name + "_effects", effects_);
}

QuasiNewton::QuasiNewton(const CouplingProblem& problem, std::size_t recycled)
    : problem_(problem), recycled_(recycled), trusted_(problem), earlier_(problem) {}

void QuasiNewton::step(InterfaceVector& control, const InterfaceVector& residual) {
  if (steps_ == 0) {
    first_norm_ = problem_.norm(residual);
    gain_ = 0;
  } else {
    learn(control, residual);
  }
  // A preconditioner that is any good gains a digit in three steps.
  const int digits = steps_ / 3;
  if (digits > 0 && problem_.norm(residual) > first_norm_ * std::pow(0.1, digits)) earlier_.keep(0);
  ++steps_;
  last_control_ = control;
  last_residual_ = residual;
  InterfaceVector left = residual;
  trusted_.minimise(control, left);
  forecast_ = problem_.norm(left);
  earlier_.minimise(control, left);
  control += left;
}

void QuasiNewton::finish(const InterfaceVector& control, const InterfaceVector& residual) {
  // A step that ended far inside the tolerance has only round-off to teach.
  if (steps_ > 0 && problem_.needed_reduction(residual) < 100) learn(control, residual);
  steps_ = 0;
  // The first responses are the smooth ones, which matter most and longest.
  if (trusted_.size() > recycled_) trusted_.keep(recycled_ / 2);
}

void QuasiNewton::learn(const InterfaceVector& control, const InterfaceVector& residual) {
  const InterfaceVector cause = control - last_control_;
  const InterfaceVector effect = residual - last_residual_;
  const double size = problem_.norm(effect);
  const double noise = 100 * std::numeric_limits<double>::epsilon() * problem_.norm(control);
  if (size <= noise) return;
  gain_ = std::max(gain_, size / problem_.norm(cause));
  // A residual that outlasts its forecast shows that the problem has changed, or that the solves
  // were too rough. The responses would then mislead every later step.
  const bool misled = problem_.norm(residual) > (1 + gain_) * forecast_ + noise;
  if (misled || trusted_.size() >= recycled_ + restart_length) distrust();
  trusted_.add(cause, effect, std::max(noise / size, 1e-10));
}

void QuasiNewton::distrust() {
  if (earlier_.size() >= recycled_) earlier_.keep(recycled_ / 2);
  for (std::size_t j = 0; j < trusted_.size(); ++j)
    recycle(trusted_.causes_[j], trusted_.effects_[j]);
  trusted_.keep(0);
}

/// Broyden's update: the least change in the earlier responses that makes them predict this one,
/// whose effect has a norm of 1.
void QuasiNewton::recycle(const InterfaceVector& cause, const InterfaceVector& effect) {
  InterfaceVector novel = effect;
  std::vector<double> amounts = earlier_.project_out(novel);
  // Outside the earlier responses, step() takes a cause to be minus its effect.
  InterfaceVector error = cause + novel;
  earlier_.subtract_causes(amounts, error);
  const double novelty = problem_.norm(novel);
  if (novelty > 1e-3) {
    if (earlier_.size() >= recycled_ || !earlier_.add(-novel, novel, 0.5)) return;
    amounts.push_back(novelty);
  }
  for (std::size_t j = 0; j < amounts.size(); ++j) {
    add_multiple(amounts[j], error, earlier_.causes_[j]);
  }
}

void QuasiNewton::persist(State& state) {
  trusted_.persist(state, "trusted");
  earlier_.persist(state, "earlier");
}

}  // namespace heatseam

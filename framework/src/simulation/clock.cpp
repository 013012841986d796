#include "simulation/clock.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>

#include "heatseam/error.hpp"

namespace heatseam {
namespace {

/// With `cfl` alone a run takes at least this many steps, however slow its flow.
constexpr double fewest_steps = 50;
/// A flow takes about this many steps to gather speed, and until then its rate misleads.
constexpr GlobalIndex starting_steps = 32;
/// Past this ratio of one step to the last, as when a run goes on from a short last step, BDF2
/// magnifies the error of the solves. One Euler step does not lower the order.
constexpr double largest_ratio = 4;

}  // namespace

Clock::Clock(const TimeCase& settings, double first_rate) : settings_(settings) {
  if (settings.steady) return;
  largest_ = settings.step ? *settings.step : rung_below(settings.end / fewest_steps);
  size_ = largest_;
  if (settings.cfl && first_rate * size_ > *settings.cfl)
    size_ = rung_below(*settings.cfl / first_rate);
}

/// A remainder below this is the round-off of the case's numbers, not a step.
double Clock::slack() const { return 1e-6 * std::min(size_, settings_.end); }

bool Clock::finished() const { return !settings_.steady && time_ >= settings_.end - slack(); }

bool Clock::passed_multiple_of(double interval) const {
  const double now = time_ + 1e-6 * last_size_;
  return std::floor(now / interval) > std::floor((now - last_size_) / interval);
}

TimeStep Clock::next() const {
  TimeStep step;
  if (settings_.steady) return step;
  step.size = size_;
  step.time = origin_ + static_cast<double>(count_ + 1) * size_;
  if (step.time > settings_.end + slack()) step.size = settings_.end - time_;
  if (step.time >= settings_.end - slack()) step.time = settings_.end;

  const bool bdf2 = settings_.second_order && step.size <= largest_ratio * last_size_;
  const double ratio = bdf2 ? step.size / last_size_ : 0;
  step.extrapolation = ratio;
  step.weight[0] = (1 + 2 * ratio) / (1 + ratio) / step.size;
  step.weight[2] = ratio * ratio / (1 + ratio) / step.size;
  step.weight[1] = -(step.weight[0] + step.weight[2]);
  return step;
}

void Clock::advance(const TimeStep& step) {
  ++steps_;
  ++count_;
  time_ = step.time;
  last_size_ = step.size;
  if (step.size != size_) {
    origin_ = time_;
    count_ = 0;
  }
}

bool Clock::rejects(const TimeStep& step, double rate) {
  if (!settings_.cfl || rate * step.size <= 2 * *settings_.cfl) return false;
  // A step that was far too long says little about the right one.
  resize(rung_below(std::max(*settings_.cfl / rate, step.size / 16)));
  return true;
}

void Clock::adapt(double rate) {
  if (!settings_.cfl) return;
  const double allowed = *settings_.cfl / rate;
  if (size_ > allowed) return resize(rung_below(0.9 * allowed));
  const GlobalIndex hold = allowed > 8 * size_ ? 4 : 16;
  if (count_ < hold || steps_ < starting_steps) return;
  // The margin keeps the size from going to and fro.
  const double larger = rung_below(std::min({0.8 * allowed, 2 * size_, largest_}));
  if (larger > size_) resize(larger);
}

double Clock::rung_below(double size) const {
  const double top = settings_.step.value_or(1);
  return top * std::exp2(std::floor(2 * std::log2(size / top) + 1e-9) / 2);
}

void Clock::resize(double size) {
  if (size == size_) return;
  if (!(size > 1e-13 * time_)) {
    throw ConvergenceError(fmt::format(
        "the flow is running away: `cfl` has cut the step to {:.3g}, too short to advance", size));
  }
  origin_ = time_;
  count_ = 0;
  size_ = size;
}

void Clock::persist(State& state) {
  state.number("steps", steps_);
  state.number("time", time_);
  state.number("last_size", last_size_);
  state.number("origin", origin_);
  state.number("size", size_);
  state.number("count", count_);
  // The case may have been given another step.
  if (state.loading() && !settings_.steady)
    resize(settings_.cfl ? std::min(size_, largest_) : largest_);
}

}  // namespace heatseam

#pragma once

#include "config/case.hpp"
#include "heatseam/state.hpp"
#include "heatseam/time_step.hpp"

namespace heatseam {

/// Chooses the steps. A change of size costs the plugins a factorisation, so steps of one size are
/// the same to the last bit, and with `cfl` the size keeps to a ladder of factors of √2.
/// A *rate* is the CFL number over the step, 1/s.
class Clock {
 public:
  /// `first_rate` stands in for that of a flow that has yet to start.
  Clock(const TimeCase& settings, double first_rate);

  double time() const { return time_; }
  /// Those taken so far. In a steady case they are its outer iterations.
  GlobalIndex steps() const { return steps_; }
  /// In a transient case: the end has been reached.
  bool finished() const;
  /// The last step passed a multiple of `interval`.
  bool passed_multiple_of(double interval) const;

  TimeStep next() const;
  void advance(const TimeStep& step);

  /// With `cfl`, given the rate at the end of a step: whether the step overshot so far that it must
  /// be taken again. If so, next() is shorter.
  bool rejects(const TimeStep& step, double rate);
  /// With `cfl`, after advance(): sizes the steps to come.
  void adapt(double rate);

  void persist(State& state);

 private:
  double rung_below(double size) const;
  void resize(double size);
  double slack() const;

  TimeCase settings_;
  double largest_ = 0;
  GlobalIndex steps_ = 0;
  double time_ = 0, last_size_ = 0;
  /// Time is origin_ + count_ size_, which unlike a running sum gathers no round-off.
  double origin_ = 0, size_ = 0;
  GlobalIndex count_ = 0;
};

}  // namespace heatseam

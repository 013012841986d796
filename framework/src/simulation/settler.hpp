#pragma once

#include "simulation/means.hpp"
#include "simulation/passes.hpp"

namespace heatseam {

/// Finds the flow of a steady case or of a long time step, with the heat if the flow feels it.
///
/// It iterates in long false steps, with acceleration. If that blows up, it goes back to its best
/// state and takes shorter ones. If it stalls, it marches in false steps that follow the motion.
/// Either the motion dies away, and it iterates again, or the flow keeps moving.
/// All ranks make the same calls.
class Settler {
 public:
  Settler(Model& model, Passes& passes);

  /// Starts at the pace that is set. In a steady case that keeps moving, it leaves the means of
  /// flow and heat in the fields; otherwise the heat has yet to converge. `moving` skips the first
  /// attempt to iterate. Throws ConvergenceError.
  void settle(bool moving);
  /// The step that was settled is kept.
  void accept();
  void persist(State& state);

 private:
  enum class Outcome { converged, blown_up, stalled, calm, moving, disturbed };

  Outcome attempt(Outcome (Settler::*way)());
  Outcome converge();
  /// Without acceleration, which would lead back to the state that was disturbed.
  Outcome follow_disturbance();
  Outcome march();

  /// Marches one round, and returns the largest residual, or nothing if the flow blew up.
  std::optional<double> march_round(bool with_heat, Means* means);
  int round_length() const;
  void level_heat(double net_heat);
  bool are_final(const Means::Estimate& estimate, int rounds) const;
  void end_with(const Means& means);

  /// One iteration. Returns its residual, or nothing if the flow blew up.
  std::optional<double> iterate(bool with_heat);
  bool blew_up();
  std::vector<Array> state() const;
  int patience(double residual) const;

  Model& model_;
  Passes& passes_;
  Anderson anderson_;
  Snapshot best_;
  std::vector<double> first_speed_;  ///< For each region, the highest at the start.
  double widest_rise_ = 0;           ///< In temperature, that has been seen to drive the flow.
  /// The residual below which marching hands back to iteration.
  double calm_below_ = 0;
  /// The residual that earlier time steps could not get below. It is forgotten by degrees.
  double floor_ = 0, accepted_floor_ = 0;
  bool disturbed_ = false;
  std::exception_ptr error_;  ///< What the last blow-up threw, if anything.
};

}  // namespace heatseam

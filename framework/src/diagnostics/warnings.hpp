#pragma once

#include <string>
#include <vector>

#include "diagnostics/pulses.hpp"
#include "model/model.hpp"

namespace heatseam {

/// Reasons to doubt an answer. Each kind is given once for each region.
/// All ranks call everything.
class Warnings {
 public:
  Warnings(const Model& model, bool printed) : model_(model), printed_(printed) {}

  /// Poor cells, regions that pass no heat to the others, radiation in degrees Celsius,
  /// and surroundings that are not at the reference temperature.
  void check_case();
  /// The CFL, cell Peclet, Reynolds and Rayleigh numbers, and inlets with no temperature.
  /// `step` is the last one's size, or zero.
  void check_flow(double step);
  void check_balance(double step);
  /// Of the temperature across the interfaces, beyond what contact resistance explains.
  void check_jump(double jump);
  void check_pulses(const Pulses& pulses);

  void add(const std::string& topic, const std::string& text);
  const std::vector<std::string>& texts() const { return texts_; }

  /// A restarted run's summary keeps the warnings so far.
  void persist(State& state);

 private:
  void check_surroundings(const RegionModel& bound);
  void check_cells(const Mesh& mesh);
  void check_resolution(const RegionModel& bound, double step);
  void check_laminar(const RegionModel& bound);
  void check_inlets(const RegionModel& bound);

  const Model& model_;
  bool printed_;  ///< On standard error, as they arise.
  std::vector<std::string> topics_, texts_;
};

}  // namespace heatseam

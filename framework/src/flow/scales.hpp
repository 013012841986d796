#pragma once

#include "heatseam/mesh.hpp"
#include "heatseam/region.hpp"

namespace heatseam::fv {

/// The typical sizes of a flow, by which its residuals are judged. They stay positive in a fluid
/// that buoyancy loads but does not move. All ranks make the same calls.
class FlowScales {
 public:
  explicit FlowScales(const Region& region);

  void measure_buoyancy(const Array& temperature);
  void measure_flow(const VectorArray& velocity, const VectorArray& pressure_gradient);

  double speed() const { return speed_; }
  double pressure() const { return force_ * length_; }
  /// N, over the region.
  double total_force() const { return force_ * volume_; }
  double total_momentum() const { return region_.material.density * speed_ * volume_; }
  /// The sum of the cells' divergence if the speed changed by itself over the region: m³/s.
  double total_divergence() const { return speed_ * volume_ / length_; }
  /// The frequency of internal waves, if the whole range of temperature were stratified.
  double buoyancy_rate() const { return buoyancy_rate_; }
  /// The rate at which convection or viscosity can change the whole flow.
  double overall_rate() const;

 private:
  const Region& region_;
  double volume_, length_;
  double buoyancy_ = 0;  ///< The largest, N/m³.
  double buoyancy_rate_ = 0;
  double speed_ = 0;
  double force_ = 0;  ///< N/m³.
};

}  // namespace heatseam::fv

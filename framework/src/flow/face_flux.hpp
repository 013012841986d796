#pragma once

#include "flow/momentum.hpp"
#include "flow/pressure_force.hpp"

namespace heatseam::fv {

/// The flux through faces, by Rhie and Chow's interpolation.
///
/// The flux exceeds the interpolated velocity's by a defect E that has its own momentum equation,
///
///     density dE/dt + resistance E = -(the face's pressure force less its cells'),
///
/// so a steady flow depends on no time step and no relaxation factor.
class FaceFlux {
 public:
  FaceFlux(const Region& region, const FlowBoundaries& boundaries);

  /// Sets the flux to the interpolated velocity's.
  void interpolate(const VectorArray& velocity) const;
  /// Sets the resistance from the present flux and the viscous conductance of each face.
  void update_resistance(const Array& conductance) const;
  void predict(const TimeStep& step, const Momentum& momentum, const PressureForce& force) const;

  History& history() { return flux_; }
  const Array& now() const { return flux_.now(); }

 private:
  std::shared_ptr<const Stencil> stencil_;
  const FlowBoundaries& boundaries_;
  double density_;
  History flux_;
  Array resistance_;  ///< For each point, kg/m³s.
};

}  // namespace heatseam::fv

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
  /// Leaves only the defect in the flux, until predict().
  void reduce_to_defect(const VectorArray& velocity) const;
  /// `false_inertia` is as Inertia::false_part, and may be empty in a time step. Otherwise it holds
  /// back the defect as it does the velocity, which needs reduce_to_defect() before the velocity
  /// moves. Without that, the pressure would overcorrect a chequerboard wherever the fluid is slow.
  void predict(const TimeStep& step, const Momentum& momentum, const PressureForce& force,
               const Array& false_inertia) const;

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

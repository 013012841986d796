#pragma once

#include <memory>

#include "heatseam/fluid_solver.hpp"
#include "heatseam/fv/transport.hpp"

namespace heatseam::fv {

class FlowEquations;

/// The discrete equations of incompressible flow, and the steps of a pressure-correction method.
/// A solver puts the steps in order. Where it converges, its choices do not change the answer.
/// Where they fail, or a time step is too long for them, the framework advances the equations
/// itself, by a safer method, and does not call solve().
class SegregatedFlow : public FluidSolver {
 public:
  /// How a pressure correction is taken to move the fluid.
  enum class Mobility {
    inertial,  ///< As if only inertia resisted. Viscosity then enters the pressure's update.
    diagonal,  ///< As if the cell's neighbours stood still.
  };

  /// In a steady case, momentum is held back as if by a time step. Its inverse is the sum of these
  /// multiples of three rates.
  struct Relaxation {
    double convective = 0;  ///< The rate at which the flow sweeps out the cell.
    double viscous = 0;     ///< The rate at which viscosity drains it.
    double overall = 0;     ///< The rate at which the whole region can change.
  };

  struct Method {
    bool implicit_convection = false;
    Mobility mobility = Mobility::inertial;
    Relaxation relaxation;
    double pressure_relaxation = 1;
    /// Each correction is one of many, so rough linear solves will do.
    bool iterative = false;
  };

  SegregatedFlow(const Context& context, Convection scheme, const Method& method);
  ~SegregatedFlow() override;
  SegregatedFlow(const SegregatedFlow&) = delete;
  SegregatedFlow& operator=(const SegregatedFlow&) = delete;

  void begin_step(const TimeStep& step) override;
  void finish() override;
  void end_step() override;
  const FlowFields& fields() const override;
  void persist(State& state) override;
  std::vector<Unknown> unknowns() override;

 protected:
  void set_temperature(const Array& temperature);
  /// Evaluates convection on the present flow, and brings the matrices up to date.
  void linearise();
  /// Solves for momentum, then corrects the pressure, the velocity and the flux.
  /// Returns the scaled residual that it met.
  double correct();
  /// As Transport::convective_gain, in a time step.
  double convective_gain() const;
  /// A time step over the time in which friction at the walls stops the fluid. Near 1 and beyond,
  /// one correction leaves much of the pressure's error.
  double viscous_gain() const;

 private:
  friend class FlowEquations;
  std::unique_ptr<FlowEquations> equations_;
};

}  // namespace heatseam::fv

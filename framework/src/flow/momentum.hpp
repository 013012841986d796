#pragma once

#include <array>
#include <vector>

#include "flow/boundaries.hpp"
#include "heatseam/fv/history.hpp"
#include "heatseam/fv/transport.hpp"
#include "heatseam/time_step.hpp"

namespace heatseam::fv {

/// The velocity and its equations, solved for changes: so any matrix near the true one leads to
/// the same answer.
class Momentum {
 public:
  Momentum(const Region& region, const FlowBoundaries& boundaries, Convection scheme,
           bool implicit_convection, const LinearSolverSource& linear_solver);

  void begin_step(const TimeStep& step);
  void end_step();
  void persist(State& state);

  /// Evaluates convection and the earlier steps' part of inertia.
  void evaluate(const Array& flux);
  /// `inertia` is, for each cell, kg/s: its mass over the true or false time step.
  void assemble(const Array& inertia, const Array& flux);
  /// Moves the velocity towards its equations. An iterative solver cuts the forces that are out of
  /// balance by the factor `reduction`, or until they sum to `enough`. Returns their sum before.
  double predict(const VectorArray& pressure_gradient, double reduction, double enough);

  double convective_gain(const Array& flux) const {
    return transport_.convective_gain({flux, density_}, step_.weight[0]);
  }

  /// The velocity's present, old and older values.
  VectorArray now() const { return level(&History::now); }
  VectorArray old() const { return level(&History::old); }
  VectorArray older() const { return level(&History::older); }
  /// Each component's gradient. It is up to date only where the mesh is not Cartesian.
  const std::array<VectorArray, 3>& gradients() const { return gradients_; }
  /// For each face, the viscous force at a unit difference in velocity.
  const Array& conductance() const { return transport_.conductance(); }

 private:
  struct System {
    Matrix matrix;
    std::unique_ptr<LinearSolver> solver;
  };

  VectorArray level(const Array& (History::*get)() const) const;

  const Mesh& mesh_;
  const FlowBoundaries& boundaries_;
  double density_;
  bool implicit_convection_;
  Transport transport_;
  TimeStep step_;
  std::vector<History> velocity_;
  std::array<VectorArray, 3> gradients_;
  bool gradients_current_ = false;
  std::vector<System> systems_;  ///< One, unless slip makes the components differ.
  VectorArray explicit_force_, wall_force_;
  Array residual_, change_, boundary_work_;
};

}  // namespace heatseam::fv

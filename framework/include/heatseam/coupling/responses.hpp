#pragma once

#include <string>
#include <vector>

#include "heatseam/coupling/problem.hpp"

namespace heatseam {

/// Changes in a control, each with the change in the residual that it caused. They are kept as a QR
/// factorisation, so least-squares problems need no normal equations.
class Responses {
 public:
  explicit Responses(const CouplingProblem& problem);

  std::size_t size() const { return effects_.size(); }
  /// The causes, combined so that their effects are orthonormal.
  const std::vector<InterfaceVector>& causes() const { return causes_; }
  /// Forgets all but the first `count`.
  void keep(std::size_t count);

  /// Returns false, and adds nothing, if less than the share `novelty` of the effect is new.
  bool add(InterfaceVector cause, InterfaceVector effect, double novelty = 1e-12);

  /// Adds to `control` the change that minimises the norm of `residual`, and leaves in `residual`
  /// what that change should leave.
  void minimise(InterfaceVector& control, InterfaceVector& residual) const;

  void persist(State& state, const std::string& name);

 private:
  friend class QuasiNewton;

  /// Takes from `effect` its part along each of the effects, and returns the sizes of those parts.
  std::vector<double> project_out(InterfaceVector& effect) const;
  void subtract_causes(const std::vector<double>& amounts, InterfaceVector& cause) const;

  const CouplingProblem& problem_;
  InterfaceVector weight_;  ///< Each pair's share of the whole area.
  std::vector<InterfaceVector> causes_;
  std::vector<InterfaceVector> effects_;  ///< Orthonormal.
};

/// Accelerates `control += residual` by least squares over the responses seen so far. On a linear
/// problem that is GMRES, with each residual from a true solve. Responses are trusted from one
/// problem to the next until they forecast wrongly, and from then on serve as a preconditioner.
class QuasiNewton {
 public:
  /// It carries at most `recycled` responses of each kind from one problem to the next.
  QuasiNewton(const CouplingProblem& problem, std::size_t recycled);

  /// Moves the control, given its residual.
  void step(InterfaceVector& control, const InterfaceVector& residual);

  /// Ends a problem, with its last control and residual.
  void finish(const InterfaceVector& control, const InterfaceVector& residual);

  void persist(State& state);

 private:
  void learn(const InterfaceVector& control, const InterfaceVector& residual);
  void distrust();
  void recycle(const InterfaceVector& cause, const InterfaceVector& effect);

  const CouplingProblem& problem_;
  std::size_t recycled_;
  Responses trusted_, earlier_;
  int steps_ = 0;
  double first_norm_ = 0;
  double forecast_ = 0;  ///< The norm that the trusted responses should have left.
  double gain_ = 0;      ///< The largest effect seen for a unit cause.
  InterfaceVector last_control_, last_residual_;
};

}  // namespace heatseam

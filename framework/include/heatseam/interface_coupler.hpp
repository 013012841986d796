#pragma once

#include <valarray>

#include "heatseam/plugin.hpp"
#include "heatseam/state.hpp"

namespace heatseam {

class CouplingProblem;  // In heatseam/coupling/problem.hpp.

/// A value for each of this rank's face pairs, over all the interfaces. Arithmetic works entry by
/// entry. Give its results this type and not `auto`, which would refer to temporaries.
using InterfaceVector = std::valarray<double>;

/// Drives the linearised subdomains to agreement on their interfaces. It never sees a matrix.
class InterfaceCoupler {
 public:
  using Kind = InterfaceCoupler;
  static constexpr const char* kind = "coupler";

  struct Context {
    CouplingProblem& problem;  ///< It outlives the plugin.
  };

  virtual ~InterfaceCoupler() = default;

  /// Solves the subdomains until CouplingProblem::converged(). Each one's last solve is the answer.
  /// Returns the number of iterations: how often it corrected its first guess.
  virtual int couple() = 0;

  /// The part of a jump by which convergence is judged. A coupler with a fixed basis returns the
  /// part that its basis can remove.
  virtual InterfaceVector removable(const InterfaceVector& jump) const { return jump; }

  /// Saves or loads whatever one call of couple() leaves for the next.
  virtual void persist(State& /*state*/) {}
};

}  // namespace heatseam

#pragma once

#include "heatseam/plugin.hpp"
#include "heatseam/state.hpp"

namespace heatseam {

class CouplingProblem;

/// Drives the linearised subdomains to agreement on their interfaces. It never sees a matrix.
class InterfaceCoupler {
 public:
  using Kind = InterfaceCoupler;
  static constexpr const char* kind = "coupler";

  struct Context {
    CouplingProblem& problem;  ///< It outlives the plugin.
  };

  virtual ~InterfaceCoupler() = default;

  /// Each subdomain's last solve is the answer. Returns the number of iterations.
  virtual int couple() = 0;

  virtual void persist(State& /*state*/) {}
};

}  // namespace heatseam

#pragma once

#include <memory>
#include <vector>

#include "config/case.hpp"
#include "heatseam/state.hpp"
#include "heatseam/thermal_subdomain.hpp"
#include "mesh/domain.hpp"

namespace heatseam {

struct CouplingReport {
  int iterations = 0;
  int solves = 0;  ///< Of subdomains; a block of responses counts for each of its columns.
  /// The largest jump in temperature that no contact resistance explains, K.
  double jump = 0;
  /// The interfaces meet the case's tolerance, or as much of it as a fixed basis can.
  bool converged = true;
};

/// The interfaces of a case, with the coupler that solves them.
class Coupling {
 public:
  /// `subdomains` has an entry for each region of the domain: null if it has no energy equation.
  /// `contact_resistance` has one for each interface. Unless the case is `steady`, heat is
  /// conserved however loose the goal.
  Coupling(const Domain& domain, const std::vector<ThermalSubdomain*>& subdomains,
           const std::vector<double>& contact_resistance, const CouplerCase& settings, bool steady);
  ~Coupling();
  Coupling(const Coupling&) = delete;
  Coupling& operator=(const Coupling&) = delete;

  /// Solves every subdomain's linearised equation, coupled or alone, ready for its update().
  /// It may stop once the error has fallen by the factor `goal`; zero asks for the case's
  /// tolerance. Throws ConvergenceError if the coupler stalls.
  CouplingReport solve(const std::vector<const Linearisation*>& linearisations, double goal);

  void persist(State& state);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace heatseam

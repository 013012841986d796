#include "heatseam/thermal_subdomain.hpp"

namespace heatseam {

void ThermalSubdomain::respond(const std::vector<double>& conductance,
                               const std::vector<PortValues>& changes, double /*reduction*/,
                               std::vector<PortValues>& results) {
  // A difference of solves keeps the error of each, which may dwarf the change.
  constexpr double accurate = 1e-14;
  const std::vector<double> zeros(conductance.size(), 0.0);
  PortValues base{zeros, zeros};
  solve(conductance, {zeros, zeros}, accurate, base);
  results.assign(changes.size(), base);
  for (std::size_t j = 0; j < changes.size(); ++j) {
    solve(conductance, changes[j], accurate, results[j]);
    for (std::size_t port = 0; port < zeros.size(); ++port) {
      results[j].temperature[port] -= base.temperature[port];
      results[j].heat[port] -= base.heat[port];
    }
  }
}

}  // namespace heatseam

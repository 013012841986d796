#pragma once

#include <memory>
#include <vector>

#include "config/case.hpp"
#include "coupling/coupling.hpp"
#include "heatseam/fluid_solver.hpp"
#include "heatseam/thermal_subdomain.hpp"
#include "mesh/domain.hpp"

namespace heatseam {

/// A region with its solvers. It has at least one of them.
struct RegionModel {
  Region region;
  const RegionCase* description = nullptr;
  std::unique_ptr<FluidSolver> flow;
  std::unique_ptr<ThermalSubdomain> thermal;
};

/// A case bound to its mesh, with its plugins made. Its parts refer to each other, so it stays
/// where it is made.
struct Model {
  Case description;
  Communicator communicator;
  Domain domain;
  std::vector<RegionModel> regions;  ///< In the order of the domain's.
  std::unique_ptr<Coupling> coupling;
};

}  // namespace heatseam

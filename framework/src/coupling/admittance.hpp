#pragma once

#include <array>
#include <vector>

#include "heatseam/coupling/problem.hpp"

namespace heatseam {

using Admittances = std::vector<std::array<CouplingProblem::Admittance, 2>>;

/// Measures both sides of each interface. A region responds once to a rough temperature, and once
/// to a uniform one on each of its interfaces.
Admittances probe_admittances(CouplingProblem& problem);

void persist_admittances(State& state, Admittances& admittances);

}  // namespace heatseam

#include "coupling/admittance.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

namespace heatseam {
namespace {

using Sides = CouplingProblem::Sides;

/// 1 or -1 for each pair, from Steele, Lea and Flood's SplitMix64 hash of its id.
InterfaceVector random_signs(const CouplingProblem& problem) {
  InterfaceVector signs = problem.filled(1);
  for (std::size_t p = 0; p < signs.size(); ++p) {
    auto bits = static_cast<std::uint64_t>(problem.geometry().id[p]) + 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    if (bits >> 63U != 0) signs[p] = -1;
  }
  return signs;
}

double mean(const CouplingProblem& problem, int interface, const InterfaceVector& values) {
  const auto& [region, pairs, area] = problem.interfaces()[interface];
  double sum = 0;
  for (std::size_t p = pairs.start(); p < pairs.start() + pairs.size(); ++p) {
    sum += problem.geometry().area[p] * values[p];
  }
  return problem.communicator().sum(sum) / area;
}

/// The region's response to a change in the temperature of its sides.
Sides respond(CouplingProblem& problem, int region, const InterfaceVector& change,
              double reduction) {
  const InterfaceVector fixed = problem.filled(std::numeric_limits<double>::infinity());
  const CouplingProblem::Side side{change, problem.filled(0)};
  std::vector<Sides> results{problem.zero_sides()};
  problem.respond(region, {fixed, fixed}, {{side, side}}, reduction, results);
  return results[0];
}

void probe_region(CouplingProblem& problem, int region, Admittances& admittances) {
  std::vector<std::pair<int, int>> ends;
  for (int i = 0; i < static_cast<int>(admittances.size()); ++i) {
    for (const int side : {0, 1}) {
      if (problem.interfaces()[i].region[side] == region) ends.emplace_back(i, side);
    }
  }
  std::array<InterfaceVector, 2> together{problem.filled(0), problem.filled(0)};
  for (const auto& [raised, raised_side] : ends) {
    InterfaceVector change = problem.filled(0);
    change[problem.interfaces()[raised].pairs] = 1;
    const Sides response = respond(problem, region, change, 1e-5);
    admittances[raised][raised_side].uniform = mean(problem, raised, response[raised_side].flux);
    for (const int side : {0, 1}) together[side] += response[side].flux;
  }
  const InterfaceVector signs = random_signs(problem);
  const Sides response = respond(problem, region, signs, 1e-2);
  for (const auto& [i, side] : ends) {
    auto& [uniform, whole, rough] = admittances[i][side];
    // A plain mean would be ruled by the few faces beside a fixed temperature.
    whole = std::pow(mean(problem, i, std::sqrt(std::abs(together[side]))), 2);
    // These bounds hold for exact solves, and keep the ratios of inexact ones finite.
    const double least = 1e-9 * mean(problem, i, problem.wall_coefficients()[side]);
    uniform = std::max(uniform, least);
    rough = std::max(mean(problem, i, signs * response[side].flux), uniform);
  }
}

}  // namespace

Admittances probe_admittances(CouplingProblem& problem) {
  Admittances admittances(problem.interfaces().size());
  for (int region = 0; region < static_cast<int>(problem.regions().size()); ++region) {
    probe_region(problem, region, admittances);
  }
  return admittances;
}

void persist_admittances(State& state, Admittances& admittances) {
  std::vector<double> values;
  for (const auto& sides : admittances) {
    for (const auto& side : sides)
      values.insert(values.end(), {side.uniform, side.whole, side.rough});
  }
  state.shared("admittances", values);
  admittances.resize(values.size() / 6);
  const double* value = values.data();
  for (auto& sides : admittances) {
    for (auto& side : sides) {
      side = {value[0], value[1], value[2]};
      value += 3;
    }
  }
}

}  // namespace heatseam

#include "heatseam/coupling/sweep.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <limits>
#include <numeric>

#include "heatseam/error.hpp"

namespace heatseam {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Regions further from a fixed temperature come first, so each floating one leads somewhere.
std::vector<int> order_by_distance(const CouplingProblem& problem) {
  const int count = static_cast<int>(problem.regions().size());
  std::vector<int> distance;
  for (const auto& region : problem.regions()) distance.push_back(region.floating ? count : 0);
  for (int pass = 0; pass < count; ++pass) {
    for (const auto& interface : problem.interfaces()) {
      const auto [a, b] = interface.region;
      distance[a] = std::min(distance[a], distance[b] + 1);
      distance[b] = std::min(distance[b], distance[a] + 1);
    }
  }
  for (int region = 0; region < count; ++region) {
    // Each piece of such a region needs holding, so it leads everywhere.
    if (distance[region] > 0 && problem.regions()[region].pieces > 1) distance[region] = count + 1;
  }
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return distance[a] > distance[b]; });
  return order;
}

std::vector<int> named_regions(const CouplingProblem& problem,
                               const std::vector<std::string>& wanted) {
  std::vector<std::string> names;
  for (const auto& region : problem.regions()) names.push_back(region.name);
  std::vector<int> found;
  for (const std::string& name : wanted) {
    const auto at = std::find(names.begin(), names.end(), name);
    if (at == names.end()) {
      throw InputError(fmt::format("no region with an interface is called \"{}\". There are: {}",
                                   name, fmt::join(names, ", ")));
    }
    const int region = static_cast<int>(at - names.begin());
    if (std::count(found.begin(), found.end(), region) == 0) found.push_back(region);
  }
  return found;
}

/// Completes an order. A leader multiplies errors by its admittance over its follower's, so the
/// next region is always the one whose worst such ratio is least.
std::vector<int> order_by_admittance(CouplingProblem& problem, std::vector<int> order) {
  const auto& interfaces = problem.interfaces();
  while (order.size() < problem.regions().size()) {
    std::vector<double> worst(problem.regions().size(), 0.0);
    for (const int region : order) worst[region] = infinity;
    for (int i = 0; i < static_cast<int>(interfaces.size()); ++i) {
      const auto [a, b] = interfaces[i].region;
      if (worst[a] == infinity || worst[b] == infinity) continue;
      // The bias keeps round-off from choosing between like sides.
      const double ratio = 0.99 * problem.admittance(i, 0).rough / problem.admittance(i, 1).rough;
      worst[a] = std::max(worst[a], ratio);
      worst[b] = std::max(worst[b], 1 / ratio);
    }
    order.push_back(static_cast<int>(std::min_element(worst.begin(), worst.end()) - worst.begin()));
  }
  return order;
}

}  // namespace

Sweep::Sweep(CouplingProblem& problem, Control control, std::vector<std::string> leaders)
    : problem_(problem),
      control_(control),
      leaders_(std::move(leaders)),
      coefficients_{problem.filled(0), problem.filled(0)},
      sign_(problem.filled(1)),
      relaxation_(problem.filled(1)),
      given_(problem.zero_sides()) {
  named_regions(problem, leaders_);  // A wrong name is refused before anything is solved.
}

void Sweep::plan() {
  order_ = control_ == Control::flux
               ? order_by_distance(problem_)
               : order_by_admittance(problem_, named_regions(problem_, leaders_));
  std::vector<std::size_t> turn(order_.size());
  for (std::size_t n = 0; n < order_.size(); ++n) turn[order_[n]] = n;
  std::vector<bool> leads(order_.size());
  leading_side_.clear();
  for (const auto& interface : problem_.interfaces()) {
    const int side = turn[interface.region[0]] < turn[interface.region[1]] ? 0 : 1;
    leading_side_.push_back(side);
    leads[interface.region[side]] = true;
    sign_[interface.pairs] = side == 0 ? -1 : 1;
  }
  for (int i = 0; i < static_cast<int>(leading_side_.size()); ++i) {
    set_coefficients(i, leads[problem_.interfaces()[i].region[1 - leading_side_[i]]]);
  }
}

/// A Robin coefficient is the admittance of the other side, which is exact in one dimension.
void Sweep::set_coefficients(int interface, bool follower_leads_elsewhere) {
  const auto& [region, pairs, area] = problem_.interfaces()[interface];
  const int lead = leading_side_[interface];
  const int follow = 1 - lead;
  // Where it leads, a floating region is held; but that may not hold each of several pieces.
  const bool adrift = floating_[region[follow]] &&
                      (!follower_leads_elsewhere || problem_.regions()[region[follow]].pieces > 1);
  if (control_ == Control::flux) {
    coefficients_[lead][pairs] =
        floating_[region[lead]] ? problem_.admittance(interface, follow).uniform : 0.0;
    coefficients_[follow][pairs] = adrift ? problem_.admittance(interface, lead).uniform : 0.0;
    return;
  }
  const auto leader = problem_.admittance(interface, lead);
  const auto follower = problem_.admittance(interface, follow);
  // A flux conserves heat for nothing, which is worth a few iterations, and most where every step
  // must conserve it.
  const double margin = problem_.steady() ? 4 : 20;
  const bool robin =
      adrift || (control_ == Control::robin && leader.uniform > margin * follower.whole);
  const double coefficient = robin ? leader.uniform : 0;
  coefficients_[lead][pairs] = infinity;
  coefficients_[follow][pairs] = coefficient;
  relaxation_[pairs] = (coefficient + follower.rough) / (leader.rough + follower.rough);
}

InterfaceVector Sweep::start() {
  std::vector<bool> floating;
  for (const auto& region : problem_.regions()) floating.push_back(region.floating);
  if (floating != floating_) {
    floating_ = floating;
    plan();
  }
  InterfaceVector control = problem_.filled(0);
  for (std::size_t i = 0; i < leading_side_.size(); ++i) {
    const std::slice pairs = problem_.interfaces()[i].pairs;
    const auto& leader = problem_.sides()[leading_side_[i]];
    const InterfaceVector& coefficient = coefficients_[leading_side_[i]];
    if (control_ == Control::flux) {
      control[pairs] = leader.flux[pairs] + coefficient[pairs] * leader.temperature[pairs];
    } else {
      control[pairs] = leader.temperature[pairs];
    }
  }
  return control;
}

/// It is linear, so it serves for changes as well as for values.
void Sweep::give(int region, const InterfaceVector& control, const Sides& solved,
                 Sides& given) const {
  for (std::size_t i = 0; i < leading_side_.size(); ++i) {
    const auto& interface = problem_.interfaces()[i];
    const std::slice pairs = interface.pairs;
    const int lead = leading_side_[i];
    if (interface.region[lead] == region) {
      const bool by_flux = control_ == Control::flux;
      (by_flux ? given[lead].flux : given[lead].temperature)[pairs] = control[pairs];
      (by_flux ? given[lead].temperature : given[lead].flux)[pairs] = 0;
    } else if (interface.region[1 - lead] == region) {
      given[1 - lead].flux[pairs] = -solved[lead].flux[pairs];
      given[1 - lead].temperature[pairs] = solved[lead].temperature[pairs];
    }
  }
}

InterfaceVector Sweep::solve(const InterfaceVector& control, std::optional<double> reduction) {
  for (const int region : order_) {
    give(region, control, problem_.sides(), given_);
    problem_.solve(region, coefficients_, given_, reduction);
  }
  return orient(problem_.jump());
}

std::vector<InterfaceVector> Sweep::respond(const std::vector<InterfaceVector>& changes,
                                            double reduction) {
  std::vector<Sides> given(changes.size(), problem_.zero_sides());
  std::vector<Sides> solved = given;
  for (const int region : order_) {
    for (std::size_t j = 0; j < changes.size(); ++j) give(region, changes[j], solved[j], given[j]);
    problem_.respond(region, coefficients_, given, reduction, solved);
  }
  std::vector<InterfaceVector> residuals;
  residuals.reserve(solved.size());
  for (const Sides& sides : solved) {
    residuals.push_back(orient(sides[0].temperature - sides[1].temperature));
  }
  return residuals;
}

}  // namespace heatseam

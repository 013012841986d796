#include "coupling/coupling.hpp"

#include <algorithm>

#include "coupling/coupled_regions.hpp"

namespace heatseam {
namespace {

/// How far a first solve should cut a region's residual: past the goal, but not far past the
/// tolerance.
double first_reduction(const std::vector<const Linearisation*>& linearisations, double goal,
                       double tolerance) {
  double imbalance = 0, throughput = 0;
  for (const Linearisation* present : linearisations) {
    if (present == nullptr) continue;
    imbalance += present->imbalance;
    throughput = std::max(throughput, present->throughput);
  }
  const double enough = imbalance > 0 ? 0.01 * tolerance * throughput / imbalance : 1;
  return std::clamp(std::max(0.2 * goal, enough), 1e-13, 0.02);
}

}  // namespace

struct Coupling::Parts {
  /// A region with no interface. Any ports that it has face regions with no heat, and are shut.
  struct Alone {
    ThermalSubdomain* subdomain = nullptr;
    PortValues shut, result;
  };

  double tolerance = 0;
  std::vector<Alone> alone;
  std::unique_ptr<CoupledRegions> coupled;  ///< Null if there is no interface.
};

Coupling::Coupling(const Domain& domain, const std::vector<ThermalSubdomain*>& subdomains,
                   const std::vector<double>& contact_resistance, const CouplerCase& settings,
                   bool steady)
    : parts_(std::make_unique<Parts>()) {
  parts_->tolerance = settings.tolerance;
  std::vector<bool> heated;
  heated.reserve(subdomains.size());
  for (const ThermalSubdomain* subdomain : subdomains) heated.push_back(subdomain != nullptr);
  Pairs pairs(domain, heated, contact_resistance);
  std::vector<bool> alone = heated;
  for (const Pairs::Member& member : pairs.members()) alone[member.index] = false;
  for (std::size_t region = 0; region < alone.size(); ++region) {
    const std::vector<double> zeros(domain.regions[region]->ports(), 0.0);
    if (alone[region])
      parts_->alone.push_back({subdomains[region], {zeros, zeros}, {zeros, zeros}});
  }
  if (pairs.interfaces().empty()) return;
  parts_->coupled =
      std::make_unique<CoupledRegions>(domain, std::move(pairs), subdomains, settings, steady);
}

Coupling::~Coupling() = default;

CouplingReport Coupling::solve(const std::vector<const Linearisation*>& linearisations,
                               double goal) {
  const double reduction = first_reduction(linearisations, goal, parts_->tolerance);
  CouplingReport report;
  if (parts_->coupled) report = parts_->coupled->couple(linearisations, goal, reduction);
  for (Parts::Alone& region : parts_->alone) {
    region.subdomain->solve(region.shut.heat, region.shut, reduction, region.result);
    ++report.solves;
  }
  return report;
}

void Coupling::persist(State& state) {
  if (parts_->coupled) parts_->coupled->persist_all(state);
}

}  // namespace heatseam

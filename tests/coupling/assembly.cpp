#include "coupling/assembly.hpp"

#include <algorithm>
#include <cmath>

#include "support/meshes.hpp"
#include "support/settings.hpp"

namespace heatseam::test {
namespace {

/// The port's heat is offset - slope * (the temperature of its cell).
struct PortLaw {
  double offset, slope;
};

PortLaw port_law(double wall, double conductance, double temperature, double heat) {
  if (std::isinf(conductance)) return {wall * temperature, wall};
  const double share = wall / (wall + conductance);
  return {share * (heat + conductance * temperature), share * conductance};
}

}  // namespace

Conductor::Conductor(const Mesh& mesh, Body properties)
    : body(std::move(properties)),
      mesh_(mesh),
      owner_(to_host(mesh.owner)),
      neighbour_(to_host(mesh.neighbour)),
      centre_(to_host(mesh.centre)),
      volume_(to_host(mesh.volume)),
      temperature_(mesh.points(), body.ambient),
      old_(temperature_),
      matrix_(mesh, true),
      krylov_(mesh) {
  const std::vector<Vec3> area = to_host(mesh.area);
  for (Index f = 0; f < mesh.faces; ++f) {
    area_.push_back(norm(area[f]));
    shape_.push_back(area_[f] / norm(centre_[neighbour_[f]] - centre_[owner_[f]]));
  }
  state_.ports = {std::vector<double>(mesh.ports(), body.ambient),
                  std::vector<double>(mesh.ports(), 0.0)};
}

std::vector<double> Conductor::assemble(const std::vector<double>& conductance,
                                        const PortValues& given) {
  std::vector<double> diagonal(mesh_.points()), imbalance(mesh_.points());
  std::vector<double> upper(mesh_.inner_faces);
  const auto add = [&](Index cell, double slope, double heat) {
    diagonal[cell] += slope;
    imbalance[cell] += heat;
  };
  for (Index c = 0; c < mesh_.cells; ++c) {
    add(c, body.storage * volume_[c],
        volume_[c] * (body.source(centre_[c]) + body.storage * (old_[c] - solved_[c])));
  }
  for (Index f = 0; f < mesh_.faces; ++f) {
    const Index a = owner_[f], b = neighbour_[f], port = f - mesh_.first_port;
    const double wall = body.conductivity * shape_[f];
    if (f < mesh_.inner_faces) {
      upper[f] = -wall;
      add(a, wall, wall * (solved_[b] - solved_[a]));
      add(b, wall, wall * (solved_[a] - solved_[b]));
    } else if (port < 0) {
      add(a, body.skin * area_[f], body.skin * area_[f] * (body.ambient - solved_[a]));
    } else {
      const PortLaw law =
          port_law(wall, conductance[port], given.temperature[port] - solved_[a], given.heat[port]);
      add(a, law.slope, law.offset);
    }
  }
  diagonal.resize(mesh_.cells);
  upload(diagonal, matrix_.diagonal, 0);
  upload(upper, matrix_.upper, 0);
  return imbalance;
}

const Linearisation& Conductor::linearise(const FlowFields* /*flow*/) {
  solved_ = temperature_;
  const std::vector<double> imbalance = assemble(std::vector<double>(mesh_.ports()), state_.ports);
  double sum = 0, throughput = 0, coldest = HUGE_VAL, hottest = -HUGE_VAL;
  for (Index c = 0; c < mesh_.cells; ++c) {
    sum += std::abs(imbalance[c]);
    throughput += std::abs(volume_[c] * body.source(centre_[c]));
    coldest = std::min(coldest, temperature_[c]);
    hottest = std::max(hottest, temperature_[c]);
  }
  const Communicator& ranks = mesh_.communicator;
  state_.imbalance = ranks.sum(sum);
  state_.throughput = ranks.sum(throughput);
  state_.coldest = ranks.min(coldest);
  state_.hottest = ranks.max(hottest);
  state_.floating = body.storage == 0 && (body.skin == 0 || mesh_.pieces > 1);
  state_.revision = std::hash<double>()(body.conductivity + body.storage + body.skin);
  state_.conductance.assign(shape_.begin() + mesh_.first_port, shape_.end());
  for (double& wall : state_.conductance) wall *= body.conductivity;
  return state_;
}

void Conductor::solve(const std::vector<double>& conductance, const PortValues& given,
                      double reduction, PortValues& result) {
  const Array imbalance = to_device("imbalance", assemble(conductance, given));
  const Array change("change", mesh_.points());
  krylov_.conjugate_gradients(
      {[&](const Array& in, const Array& out) { multiply(mesh_, matrix_, in, out); },
       [](const Array& in, const Array& out) { Kokkos::deep_copy(out, in); },
       exact ? 1e-15 : reduction, 10000},
      imbalance, change);
  mesh_.exchange(change);
  const std::vector<double> changes = to_host(change);
  for (Index c = 0; c < mesh_.cells + mesh_.ghosts; ++c) solved_[c] += changes[c];
  result = given;
  for (Index port = 0; port < mesh_.ports(); ++port) {
    const double cell = solved_[owner_[mesh_.first_port + port]];
    const double wall = state_.conductance[port];
    result.heat[port] =
        port_law(wall, conductance[port], given.temperature[port] - cell, given.heat[port]).offset;
    result.temperature[port] = cell + result.heat[port] / wall;
  }
  last_ = result;
}

void Conductor::update() {
  temperature_ = solved_;
  state_.ports = last_;
}

Assembly::Assembly(const std::string& mesh, const Bodies& bodies, const CouplerCase& coupler,
                   double contact_resistance)
    : domain(make_domain(mesh)), contact_resistance_(contact_resistance) {
  std::vector<ThermalSubdomain*> subdomains;
  bool steady = true;
  for (const auto& region : domain.regions) {
    conductors.push_back(std::make_unique<Conductor>(*region, bodies(region->name)));
    subdomains.push_back(conductors.back().get());
    steady &= conductors.back()->body.storage == 0;
  }
  coupling_ = std::make_unique<Coupling>(
      domain, subdomains, std::vector<double>(domain.interfaces.size(), contact_resistance),
      coupler, steady);
}

std::vector<const Linearisation*> Assembly::linearise() {
  std::vector<const Linearisation*> states;
  states.reserve(conductors.size());
  for (const auto& conductor : conductors) states.push_back(&conductor->linearise(nullptr));
  return states;
}

CouplingReport Assembly::solve(double goal) {
  for (const auto& conductor : conductors) conductor->begin_step({});
  const CouplingReport report = coupling_->solve(linearise(), goal);
  for (const auto& conductor : conductors) conductor->update();
  return report;
}

std::array<PortValues, 2> Assembly::both_sides(const Interface& interface) const {
  std::array<PortValues, 2> sides;
  for (const int side : {0, 1}) {
    const Mesh& mesh = *domain.regions[interface.region[side]];
    const Index first = mesh.patches[interface.patch[side]].begin - mesh.first_port;
    const PortValues& ports = conductors[interface.region[side]]->ports();
    for (const auto member : {&PortValues::temperature, &PortValues::heat}) {
      std::vector<double>& values = sides[side].*member;
      values.resize(interface.area.size());
      const double* own = (ports.*member).data() + first;
      if (side == 0) {
        std::copy_n(own, values.size(), values.begin());
      } else {
        interface.to_first(own, values.data());
      }
    }
  }
  return sides;
}

double Assembly::jump() const {
  double largest = 0;
  for (const Interface& interface : domain.interfaces) {
    const auto [first, second] = both_sides(interface);
    for (std::size_t p = 0; p < interface.area.size(); ++p) {
      const double drop = contact_resistance_ * second.heat[p] / interface.area[p];
      largest = std::max(largest, std::abs(first.temperature[p] - second.temperature[p] - drop));
    }
  }
  return Communicator::world().max(largest);
}

double Assembly::loss() const {
  double worst = 0;
  for (const Interface& interface : domain.interfaces) {
    const auto [first, second] = both_sides(interface);
    std::array<double, 2> sums{};
    for (std::size_t p = 0; p < interface.area.size(); ++p) {
      sums = {sums[0] + first.heat[p] + second.heat[p], sums[1] + std::abs(first.heat[p])};
    }
    Communicator::world().sum(sums.data(), sums.size());
    if (sums[0] != 0) worst = std::max(worst, std::abs(sums[0]) / sums[1]);
  }
  return worst;
}

CouplerCase coupler(const std::string& type, const std::string& settings) {
  CouplerCase chosen;
  chosen.type = type;
  chosen.make = plugin<InterfaceCoupler>("{type: " + type + ", " + settings + "}");
  return chosen;
}

}  // namespace heatseam::test

#pragma once

#include <vector>

#include "heatseam/coupling/problem.hpp"
#include "heatseam/ports.hpp"
#include "mesh/domain.hpp"

namespace heatseam {

/// Translates between a coupler's vectors, which hold fluxes on pairs, and the regions' ports,
/// which hold watts. Contact resistance is added on the way.
class Pairs {
 public:
  using Sides = CouplingProblem::Sides;
  using Coefficients = CouplingProblem::Coefficients;

  /// One side of one interface.
  struct End {
    int interface = 0, side = 0;
    std::size_t first_port = 0;
  };

  /// A region with interfaces.
  struct Member {
    int index = 0;  ///< In the domain.
    std::size_t ports = 0;
    std::vector<End> ends;
  };

  /// `heated` says which of the domain's regions have an energy equation.
  Pairs(const Domain& domain, const std::vector<bool>& heated,
        const std::vector<double>& contact_resistance);

  const std::vector<Member>& members() const { return members_; }
  const std::vector<CouplingProblem::Interface>& interfaces() const { return interfaces_; }
  const CouplingProblem::Geometry& geometry() const { return geometry_; }
  std::vector<std::vector<Vec3>> corners() const;

  void conductance_to_ports(int region, const Coefficients& coefficients,
                            std::vector<double>& conductance);
  void given_to_ports(int region, const Coefficients& coefficients, const Sides& given,
                      PortValues& ports);
  void values_from_ports(int region, const PortValues& ports, Sides& sides);
  void conductance_from_ports(int region, const std::vector<double>& conductance,
                              Coefficients& coefficients);

 private:
  struct Link {
    const Interface* interface = nullptr;
    double half_resistance = 0;
  };

  int member(int index);
  void add_geometry(const Interface& interface, int number);
  template <class Value>
  void send(const End& end, std::vector<double>& ports, const Value& value);
  template <class Store>
  void receive(const End& end, const std::vector<double>& ports, const Store& store);

  const Domain& domain_;
  std::vector<Member> members_;
  std::vector<CouplingProblem::Interface> interfaces_;
  std::vector<Link> links_;
  CouplingProblem::Geometry geometry_;
  std::vector<double> buffer_;
};

}  // namespace heatseam

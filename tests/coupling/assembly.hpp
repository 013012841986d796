#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "coupling/coupling.hpp"
#include "heatseam/krylov.hpp"

namespace heatseam::test {

struct Body {
  double conductivity = 1;
  double storage = 0;  ///< Heat capacity over the time step, W/m³K.
  double skin = 0;     ///< W/m²K from the outer cells to `ambient`.
  double ambient = 300;
  std::function<double(Vec3)> source = [](Vec3 /*centre*/) { return 0.0; };
};

/// Two-point conduction, solved by plain conjugate gradients no more accurately than it is asked.
class Conductor : public ThermalSubdomain {
 public:
  Conductor(const Mesh& mesh, Body properties);

  void begin_step(const TimeStep& /*step*/) override { old_ = temperature_; }
  const Linearisation& linearise(const FlowFields* flow) override;
  void solve(const std::vector<double>& conductance, const PortValues& given, double reduction,
             PortValues& result) override;
  void update() override;
  void end_step() override {}
  const ThermalFields& fields() const override { return fields_; }
  void persist(State& /*state*/) override {}

  const PortValues& ports() const { return state_.ports; }

  Body body;
  bool exact = false;  ///< Solves to round-off, whatever it is asked.

 private:
  /// Assembles the matrix, and returns each cell's imbalance at the last solve.
  std::vector<double> assemble(const std::vector<double>& conductance, const PortValues& given);

  const Mesh& mesh_;
  std::vector<Index> owner_, neighbour_;
  std::vector<Vec3> centre_;
  std::vector<double> volume_, area_, shape_;  ///< A face's conductance is its shape times k.
  std::vector<double> temperature_, old_, solved_;
  PortValues last_;
  Matrix matrix_;
  Krylov krylov_;
  Linearisation state_;
  ThermalFields fields_;
};

/// A mesh with a conductor in each region, and their coupler.
class Assembly {
 public:
  using Bodies = std::function<Body(const std::string& region)>;

  /// `mesh` is as in a case.
  Assembly(const std::string& mesh, const Bodies& bodies, const CouplerCase& coupler,
           double contact_resistance = 0);

  /// Takes a step, or solves the steady problem.
  CouplingReport solve(double goal = 0);

  // These are found from the regions' own ports, over the worst interface.
  double jump() const;  ///< Beyond what the contact resistance explains.
  double loss() const;  ///< The heat lost, over the heat that crosses.

  Domain domain;
  std::vector<std::unique_ptr<Conductor>> conductors;

 private:
  std::vector<const Linearisation*> linearise();
  std::array<PortValues, 2> both_sides(const Interface& interface) const;

  double contact_resistance_;
  std::unique_ptr<Coupling> coupling_;
};

/// A coupler from its section, with the default tolerance.
CouplerCase coupler(const std::string& type, const std::string& settings = "");

}  // namespace heatseam::test

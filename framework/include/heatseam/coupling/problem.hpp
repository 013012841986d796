#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "heatseam/communicator.hpp"
#include "heatseam/interface_coupler.hpp"

namespace heatseam {

/// The linear problem that a coupler solves: on every pair of faces, both sides must have the same
/// temperature, and what leaves one must enter the other. Each side sees half of any contact
/// resistance as part of itself, so a coupler need not know of it.
///
/// All ranks make the same calls. A rank may have no pairs.
class CouplingProblem {
 public:
  struct Region {
    std::string name;
    int pieces = 1;  ///< Its parts that do not touch each other.
    /// Only its interfaces may fix the temperature of some piece, which therefore cannot be solved
    /// under fluxes alone.
    bool floating = false;
  };

  struct Interface {
    std::array<int, 2> region{};  ///< On side 0 and side 1.
    std::slice pairs;             ///< Its part of a vector, as in `jump[interface.pairs]`.
    double area = 0;              ///< Over all ranks.
  };

  /// The face pairs on this rank.
  struct Geometry {
    int dimension = 2;
    InterfaceVector area;
    std::vector<Vec3> centre;
    std::vector<GlobalIndex> id;  ///< Distinct, and the same on any number of ranks.
  };

  struct Side {
    InterfaceVector temperature;
    InterfaceVector flux;  ///< W/m², into the region on this side.
  };
  using Sides = std::array<Side, 2>;

  /// Each side is under the condition
  ///
  ///     flux = given.flux + coefficient (given.temperature - temperature),
  ///
  /// so a coefficient of zero fixes its flux, and an infinite one its temperature. New coefficients
  /// may cost a factorisation, and are cheapest when uniform on each interface.
  using Coefficients = std::array<InterfaceVector, 2>;

  /// The mean flux into one side of an interface for each kelvin that its faces are raised, W/m²K.
  struct Admittance {
    double uniform = 0;  ///< All of this interface, with the region's others held.
    double whole = 0;    ///< All of the region's interfaces together, at a typical face.
    double rough = 0;    ///< Each face up or down at random.
  };

  virtual ~CouplingProblem() = default;

  virtual const Communicator& communicator() const = 0;
  virtual bool steady() const = 0;
  /// The regions that have an interface.
  virtual const std::vector<Region>& regions() const = 0;
  virtual const std::vector<Interface>& interfaces() const = 0;
  virtual const Geometry& geometry() const = 0;
  /// The corners of each pair's face, in order round it.
  virtual std::vector<std::vector<Vec3>> corners() const = 0;

  /// Each region's last solve. Before the first, its present values: the best first guess.
  virtual const Sides& sides() const = 0;

  /// Solves one region. Only the entries for its own sides are read. An iterative solver starts
  /// from the region's last solve and cuts the residual by the factor `reduction`; by default, by
  /// enough for an iteration that gains two or three digits.
  virtual void solve(int region, const Coefficients& coefficients, const Sides& given,
                     std::optional<double> reduction = {}) = 0;

  /// For each change in `given`, sets the change that solve() would make on the region's own sides.
  /// The region must be solved again afterwards.
  virtual void respond(int region, const Coefficients& coefficients,
                       const std::vector<Sides>& changes, double reduction,
                       std::vector<Sides>& results) = 0;

  /// Differs whenever the responses may have changed. A restart changes it, so a result that is to
  /// survive one to the last digit must not depend on it.
  virtual std::uint64_t revision() const = 0;

  /// For each side, W/m²K between its faces and the cells behind them.
  virtual const Coefficients& wall_coefficients() const = 0;

  /// Measured once in a run, with a few calls of respond(). Ask before solving.
  virtual Admittance admittance(int interface, int side) = 0;

  /// Whether the last solves agree well enough to stop. Call it once after each round of solves.
  /// Throws ConvergenceError if the iteration diverges, stalls or passes `max_iterations`.
  virtual bool converged() = 0;

  /// The factor by which a jump must fall for converged() to accept it: 1 or more if it would.
  virtual double needed_reduction(const InterfaceVector& jump) const = 0;

  /// Solves every region.
  void solve_all(const Coefficients& coefficients, const Sides& given,
                 std::optional<double> reduction = {});

  /// The temperature of side 0 less that of side 1.
  InterfaceVector jump() const;

  InterfaceVector filled(double value) const;
  Sides zero_sides() const;

  /// The mean of a b over the area of all the interfaces.
  double dot(const InterfaceVector& a, const InterfaceVector& b) const;
  double norm(const InterfaceVector& a) const;

  /// Saves or loads any number of vectors, so that they load on any number of ranks.
  void persist(State& state, const std::string& name, std::vector<InterfaceVector>& vectors) const;
};

}  // namespace heatseam

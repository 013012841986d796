#include "coupling/agreement.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <limits>

#include "mesh/geometry.hpp"

namespace heatseam {
namespace {

/// What an interface may lose in all, as a share of the heat that crosses it.
constexpr double balance = 1e-11;

// The floors are shares of the largest temperature. They decide when no heat flows.
constexpr double jump_floor = 1e-12;
constexpr double flux_floor = std::numeric_limits<double>::epsilon();
constexpr double amplified_round_off = 1e-10;
constexpr double negligible = 1e-100;  // Its square does not underflow.

/// The sums that are taken over each interface.
enum Sum { crossing, lost, misplaced, conductance, stiffness, squares, sum_count };

std::vector<double> sum_interfaces(const CouplingProblem& problem, const InterfaceVector& removable,
                                   const CouplingProblem::Coefficients& coefficients) {
  const auto& [first, second] = problem.sides();
  const auto& wall = problem.wall_coefficients();
  const InterfaceVector& area = problem.geometry().area;
  std::vector<double> sums;
  for (const auto& interface : problem.interfaces()) {
    std::array<double, sum_count> sum{};
    const std::size_t begin = interface.pairs.start();
    for (std::size_t p = begin; p < begin + interface.pairs.size(); ++p) {
      const double loss = first.flux[p] + second.flux[p];
      const double coefficient = std::min(wall[0][p], wall[1][p]);
      const double shift = loss / coefficient;
      sum[crossing] += area[p] * std::abs(first.flux[p]);
      sum[lost] += area[p] * loss;
      sum[misplaced] += area[p] * std::abs(loss);
      sum[conductance] += area[p] * coefficient;
      // A Robin condition turns the last digit of a temperature into heat. A flux does not.
      sum[stiffness] += area[p] * std::min({coefficient, coefficients[0][p], coefficients[1][p]});
      sum[squares] += area[p] * (removable[p] * removable[p] + shift * shift);
    }
    sums.insert(sums.end(), sum.begin(), sum.end());
  }
  problem.communicator().sum(sums.data(), sums.size());
  return sums;
}

}  // namespace

Agreement measure_agreement(const CouplingProblem& problem, const InterfaceVector& removable,
                            const CouplingProblem::Coefficients& coefficients,
                            TemperatureRange range, double tolerance) {
  const auto& [first, second] = problem.sides();
  std::array<double, 4> largest{0, 0, range.hottest, -range.coldest};
  for (std::size_t p = 0; p < removable.size(); ++p) {
    const auto [low, high] = std::minmax(first.temperature[p], second.temperature[p]);
    largest = {std::max(largest[0], high - low), std::max(largest[1], std::abs(removable[p])),
               std::max(largest[2], high), std::max(largest[3], -low)};
  }
  problem.communicator().max(largest.data(), largest.size());
  const auto [jump, removable_jump, hottest, minus_coldest] = largest;
  const double level = std::max({hottest, minus_coldest, negligible});

  Agreement agreement;
  agreement.jump = jump;
  agreement.allowed_jump = std::max(tolerance * (hottest + minus_coldest), jump_floor * level);
  agreement.excess = removable_jump / agreement.allowed_jump;
  agreement.near_round_off =
      removable_jump <= std::max(agreement.allowed_jump, amplified_round_off * level);

  const std::vector<double> sums = sum_interfaces(problem, removable, coefficients);
  double square = 0, area = 0;
  for (std::size_t i = 0; i < problem.interfaces().size(); ++i) {
    const double* sum = &sums[i * sum_count];
    const double floor = flux_floor * level * sum[stiffness];
    const double allowed =
        std::max(tolerance, balance) * sum[crossing] + jump_floor * level * sum[conductance];
    agreement.excess =
        std::max({agreement.excess, sum[misplaced] / allowed,
                  std::abs(sum[lost]) / (balance * sum[crossing] + floor + negligible)});
    agreement.lost_heat = std::max(agreement.lost_heat, std::abs(sum[lost]) - floor);
    agreement.near_round_off &=
        sum[misplaced] <= std::max(allowed, amplified_round_off * level * sum[conductance]);
    square += sum[squares];
    area += problem.interfaces()[i].area;
  }
  agreement.error = std::sqrt(square / area);
  // A maximum passes over not-a-number, but a sum does not.
  if (!std::isfinite(agreement.error)) {
    agreement.jump = agreement.excess = std::numeric_limits<double>::infinity();
    agreement.near_round_off = false;
  }
  return agreement;
}

std::string locate_largest_jump(const CouplingProblem& problem) {
  struct Place {
    double jump = -1;
    std::size_t interface = 0;
    Vec3 centre;
  };
  const InterfaceVector jump = problem.jump();
  Place worst;
  for (std::size_t i = 0; i < problem.interfaces().size(); ++i) {
    const std::slice pairs = problem.interfaces()[i].pairs;
    for (std::size_t p = pairs.start(); p < pairs.start() + pairs.size(); ++p) {
      const double size = std::isnan(jump[p]) ? HUGE_VAL : std::abs(jump[p]);
      if (size > worst.jump) worst = {size, i, problem.geometry().centre[p]};
    }
  }
  for (const Place& place : problem.communicator().all_gather(std::vector<Place>{worst})) {
    if (place.jump >= worst.jump) worst = place;
  }
  const auto [a, b] = problem.interfaces()[worst.interface].region;
  return fmt::format(R"(between "{}" and "{}" at {})", problem.regions()[a].name,
                     problem.regions()[b].name,
                     place_text(worst.centre, problem.geometry().dimension));
}

double largest_magnitude(const Communicator& communicator, const InterfaceVector& values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return communicator.max(largest);
}

}  // namespace heatseam

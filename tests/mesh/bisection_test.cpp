// The partitioner that a build without Trilinos uses.
#include <algorithm>
#include <cmath>
#include <gtest/gtest.h>
#include <random>

#include "heatseam/mesh_source.hpp"
#include "support/settings.hpp"

namespace heatseam::test {
namespace {

const Communicator& world() {
  static const Communicator all = Communicator::world();
  return all;
}

std::vector<int> partition(const std::vector<Vec3>& centres, const std::vector<double>& cells) {
  return registry().find<Partitioner>("bisection")({world()})->partition(centres, cells);
}

void expect_even(const std::vector<Vec3>& centres, const std::vector<double>& cells, double slack) {
  const std::vector<int> rank_of = partition(centres, cells);
  std::vector<double> loads(world().size());
  for (std::size_t i = 0; i < cells.size(); ++i) loads.at(rank_of[i]) += cells[i];
  world().sum(loads.data(), loads.size());
  const auto [least, most] = std::minmax_element(loads.begin(), loads.end());
  EXPECT_LE(*most - *least, slack);
}

TEST(ParallelBisection, EvensOutWeightedPointsThatCrowdInACorner) {
  std::mt19937 random(7 + world().rank());
  std::exponential_distribution<double> place(1);
  std::vector<Vec3> centres;
  std::vector<double> cells;
  for (int n = 0; n < 1000 * (1 + world().rank()); ++n) {
    centres.push_back({std::pow(place(random), 3), place(random), 1e6 + place(random)});
    cells.push_back(1 + n % 4);
  }
  expect_even(centres, cells, 12);
}

TEST(ParallelBisection, CutsALatticeAcrossItsLengthEvenWithinAPlane) {
  std::vector<Vec3> centres;
  for (int n = 0; n < 5 * 5 * 31 && world().rank() == 0; ++n) {
    const int x = n % 5, y = n / 25, z = n / 5 % 5;
    centres.push_back({1.0 * x, 1.0 * y, 1.0 * z});
  }
  const std::vector<double> cells(centres.size(), 1);
  expect_even(centres, cells, 2);
  const std::vector<int> rank_of = partition(centres, cells);
  for (std::size_t n = 25; n < rank_of.size(); ++n) ASSERT_LE(rank_of[n - 25], rank_of[n]);
}

}  // namespace
}  // namespace heatseam::test

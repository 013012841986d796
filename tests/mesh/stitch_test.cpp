#include <fmt/format.h>
#include <gmock/gmock.h>

#include "checks.hpp"

namespace heatseam::test {
namespace {

using testing::HasSubstr;

const double pi = std::acos(-1.0);

std::string apart(const std::vector<std::string>& meshes) {
  return fmt::format("[{}]", fmt::join(meshes, ", "));
}

Lattice named(const std::string& name, Lattice lattice) {
  lattice.region = [name](Vec3 /*centre*/) { return name; };
  return lattice;
}

std::string rectangle(const std::string& name, Vec3 low, Vec3 high, int cells) {
  return fmt::format(
      "{{x: {{points: [{}, {}], cells: [2]}}, y: {{points: [{}, {}], cells: [{}]}}, "
      "regions: {{{}: {{}}}}}}",
      low.x, high.x, low.y, high.y, cells, name);
}

/// x is the radius, and y the share of a half turn.
std::string arch(const std::string& name, double inner, double outer, std::array<int, 3> parts,
                 Lattice::Cells cells = Lattice::bricks, double z = 0) {
  Lattice lattice = named(name, {parts, cells, 0, {inner, 0, z}, {outer, 1, z + 1}});
  lattice.map = [](Vec3 p) {
    return Vec3{p.x * std::cos(pi * p.y), p.x * std::sin(pi * p.y), p.z};
  };
  return gmsh_yaml(lattice);
}

TEST(ParallelStitch, OverlapsSumToTheAreaThatTouches) {
  for_random([] {
    const bool solid = draw(0, 1) == 1;
    const double shift = draw(0, 2) * 0.23, angle = draw(0, 6);
    const auto part = [&](const char* name, double x, double y) {
      const std::array<int, 3> parts{draw(1, 2), draw(1, 5), solid ? draw(1, 4) : 0};
      const std::array kinds{Lattice::bricks, Lattice::simplices, Lattice::mixed};
      Lattice lattice = named(name, {parts, kinds[draw(0, 2)], 0.15, {x, y, 0}, {x + 1, y + 1, 1}});
      lattice.seed = draw(0, 1000);
      lattice.map = [=](Vec3 p) {
        const double c = std::cos(angle), s = std::sin(angle);
        return Vec3{c * p.x - s * p.y + 10, s * p.x + c * p.y, p.z};
      };
      return gmsh_yaml(lattice);
    };
    const Domain domain = checked_domain(apart({part("b", 0, 0), part("a", 1, shift)}));
    ASSERT_EQ(domain.interfaces.size(), 1);
    EXPECT_NEAR(domain.interfaces[0].total_area, 1 - shift, 1e-12);
    EXPECT_LT(widest_gap(domain), 1e-9);
    const Mesh& left = region_of(domain, "b");
    if (shift > 0) {
      EXPECT_NEAR(area_of(left, "xmax"), shift, 1e-12);
    } else {
      EXPECT_THAT(patch_names(left), testing::Not(HasSubstr("xmax")));
    }
  });
}

TEST(ParallelStitch, OnlySplitFacesCostARegionItsBox) {
  const std::string coarse = rectangle("a", {0, 0}, {1, 1}, 3);
  const Domain equal = checked_domain(apart({coarse, rectangle("b", {1, 0}, {2, 1}, 3)}));
  EXPECT_TRUE(equal.interfaces.at(0).matching);
  EXPECT_TRUE(equal.regions[0]->box && equal.regions[1]->box);

  const Domain halved = checked_domain(apart({coarse, rectangle("b", {1, 0}, {2, 1}, 6)}));
  EXPECT_FALSE(halved.interfaces.at(0).matching);
  EXPECT_FALSE(halved.regions[0]->cartesian || halved.regions[0]->box);
  EXPECT_TRUE(halved.regions[1]->cartesian && halved.regions[1]->box);
}

TEST(ParallelStitch, RoundedCoordinatesLeaveNoBoundary) {
  const Lattice left = named("a", {{1, 3, 2}});
  const Lattice right =
      named("b", {{1, 2, 3}, Lattice::simplices, 0, {1 + 1e-7, 1e-7, 0}, {2, 1, 1}});
  const Domain domain = checked_domain(apart({gmsh_yaml(left), gmsh_yaml(right)}));
  EXPECT_EQ(patch_names(*domain.regions[0]).find("xmax"), std::string::npos);
  EXPECT_NEAR(domain.interfaces.at(0).total_area, 1, 1e-7);
}

TEST(ParallelStitch, OneFaceMayTouchTwoRegions) {
  const Domain domain = checked_domain(
      apart({rectangle("a", {0, 0}, {1, 1}, 1), rectangle("b", {1, 0.1}, {2, 0.4}, 2),
             rectangle("c", {1, 0.4}, {3, 0.95}, 3)}));
  ASSERT_EQ(domain.interfaces.size(), 3);
  EXPECT_NEAR(domain.interfaces[0].total_area, 0.3, 1e-14);
  EXPECT_NEAR(domain.interfaces[1].total_area, 0.55, 1e-14);
  EXPECT_NEAR(domain.interfaces[2].total_area, 1, 1e-14);
  EXPECT_NEAR(area_of(region_of(domain, "a"), "xmax"), 0.15, 1e-14);
}

TEST(ParallelStitch, CurvedInterfacesLeaveNoSliver) {
  for_random([] {
    const bool solid = draw(0, 1) == 1;
    const int coarse = draw(6, 12), fine = draw(6, 40);
    const auto parts = [&](int round) { return std::array{1, round, solid ? draw(1, 3) : 0}; };
    const bool coarse_inside = draw(0, 1) == 1;
    const Domain domain = checked_domain(
        apart({arch("a", 0.5, 1, parts(coarse_inside ? coarse : fine), Lattice::simplices),
               arch("b", 1, 1.5, parts(coarse_inside ? fine : coarse))}));
    EXPECT_THAT(patch_names(*domain.regions[0]), testing::Not(HasSubstr("xmax")));
    EXPECT_THAT(patch_names(*domain.regions[1]), testing::Not(HasSubstr("xmin")));
    const auto perimeter = [](int sides) { return 2 * sides * std::sin(pi / 2 / sides); };
    EXPECT_NEAR(domain.interfaces.at(0).total_area, (perimeter(coarse) + perimeter(fine)) / 2,
                1e-12);
    EXPECT_LE(widest_gap(domain), 1.1 * (1 - std::cos(pi / 2 / std::min(coarse, fine))));
  });
}

TEST(ParallelStitch, CurvedRimsLeaveNoSliverOnlyIfBothSidesHaveThem) {
  const std::string lower = arch("a", 0.5, 1, {1, 7, 1});
  const Domain stacked =
      checked_domain(apart({lower, arch("b", 0.5, 1, {2, 10, 1}, Lattice::prisms, 1)}));
  EXPECT_THAT(patch_names(*stacked.regions[0]), testing::Not(HasSubstr("zmax")));
  EXPECT_THAT(patch_names(*stacked.regions[1]), testing::Not(HasSubstr("zmin")));

  const Lattice plate = named("b", {{9, 5, 1}, Lattice::bricks, 0, {-2, -1, 1}, {2, 2, 2}});
  const Domain standing = checked_domain(apart({lower, gmsh_yaml(plate)}));
  const double footprint = 7 * 0.5 * (1 - 0.25) * std::sin(pi / 7);
  EXPECT_NEAR(area_of(*standing.regions[1], "a"), footprint, 1e-13);
  EXPECT_NEAR(area_of(*standing.regions[1], "zmin"), 12 - footprint, 1e-13);
}

TEST(ParallelStitch, AGapIsNotContact) {
  const std::string left = rectangle("a", {0, 0}, {1, 1}, 3);
  EXPECT_TRUE(
      checked_domain(apart({left, rectangle("b", {1.001, 0}, {2, 1}, 4)})).interfaces.empty());
  EXPECT_TRUE(checked_domain(apart({left, rectangle("b", {1, 1}, {2, 2}, 4)})).interfaces.empty());
  EXPECT_TRUE(checked_domain(apart({arch("a", 0.5, 1, {1, 16, 0}), arch("b", 1.03, 2, {1, 21, 0})}))
                  .interfaces.empty());

  // Two roofs with a ridge: the kink must not be taken for a curve.
  const auto roof = [](const char* name, double height, int parts) {
    Lattice lattice =
        named(name, {{parts, 1, 0}, Lattice::bricks, 0, {-1, height, 0}, {1, height + 1, 0}});
    lattice.map = [](Vec3 p) { return Vec3{p.x, p.y - 0.4 * std::abs(p.x), 0}; };
    return gmsh_yaml(lattice);
  };
  EXPECT_TRUE(checked_domain(apart({roof("a", 0, 4), roof("b", 1.01, 6)})).interfaces.empty());
}

TEST(ParallelStitch, RefusesMeshesThatDoNotGoTogether) {
  const std::string unit = rectangle("a", {0, 0}, {1, 1}, 3);
  for (const auto& [low, high] : std::vector<std::pair<Vec3, Vec3>>{
           {{0, 0}, {1, 1}}, {{0.99, 0}, {2, 1}}, {{0.1, 0.1}, {0.2, 0.2}}})
    EXPECT_THAT(mesh_error(apart({unit, rectangle("b", low, high, 3)})),
                HasSubstr("\" overlap at ("));
  EXPECT_THAT(mesh_error(apart({unit, rectangle("a", {1, 0}, {2, 1}, 3)})),
              HasSubstr("also has a region called \"a\""));
  EXPECT_THAT(mesh_error(apart({unit, gmsh_yaml({{1, 1, 1}})})),
              HasSubstr("is 3D, but an earlier one is 2D"));
  EXPECT_THAT(mesh_error(apart({arch("a", 0.5, 1, {1, 6, 0}), arch("b", 1, 1.01, {1, 31, 0}),
                                arch("c", 1.01, 2, {1, 7, 0})})),
              HasSubstr("needs a finer mesh"));
}

}  // namespace
}  // namespace heatseam::test

#include "config/changes.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "config/case.hpp"

namespace heatseam {
namespace {

using Texts = std::vector<std::string>;
using testing::ElementsAre;
using testing::IsEmpty;

/// It has a region and a parameter with the names of the solvers' sections.
const char* const belt = R"(
parameters: {flow: 1}
mesh:
  type: blocks
  x: {points: [0, 2], cells: [4]}
  y: {points: [0, 1], cells: [2]}
  regions: {belt: {x: [0, 1]}, thermal: {x: [1, 2]}}
  boundaries: {held: {x: 2}}
regions:
  belt:
    material: {density: 1, conductivity: 1, specific_heat: 1}
    flow: {type: prescribed, velocity: [0, flow]}
  thermal: {material: {conductivity: 1}, boundaries: {held: {temperature: 1}}}
time: steady
)";

Texts changes(const Texts& earlier, const Texts& later = {}, const Texts& declared = {}) {
  return physical_changes(parse_case(belt, "case.yaml", earlier).resolved,
                          parse_case(belt, "case.yaml", later).resolved, declared);
}

TEST(PhysicalChanges, AreFoundWhateverAKeyIsCalled) {
  EXPECT_THAT(changes({"parameters.flow=2"}), ElementsAre("parameters.flow goes from 2 to 1"));
  EXPECT_THAT(changes({"regions.thermal.material.conductivity=2"}),
              ElementsAre("regions.thermal.material.conductivity goes from 2 to 1"));
  EXPECT_THAT(changes({"regions.belt.flow.velocity=[3, flow]"}),
              ElementsAre("regions.belt.flow.velocity[0] goes from 3 to 0"));
  EXPECT_THAT(changes({"mesh.boundaries.held.x=1"}),
              ElementsAre("mesh.boundaries.held.x goes from 1 to 2"));
}

TEST(PhysicalChanges, IncludeKeysThatComeAndGo) {
  const Texts heated = {"regions.belt.power=5"};
  EXPECT_THAT(changes(heated), ElementsAre("regions.belt.power goes from 5 to nothing"));
  EXPECT_THAT(changes({}, heated), ElementsAre("regions.belt.power goes from nothing to 5"));
  EXPECT_THAT(changes({}, heated, heated), IsEmpty());
}

TEST(PhysicalChanges, LeaveOutSchemesAndSpellings) {
  EXPECT_THAT(changes({"regions.belt.thermal.convection=upwind", "parameters.flow=1.0",
                       "regions.belt.exact.temperature=1"}),
              IsEmpty());
}

}  // namespace
}  // namespace heatseam

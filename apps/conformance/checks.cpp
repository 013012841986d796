#include "checks.hpp"

#include <cmath>
#include <fmt/format.h>

#include "heatseam/communicator.hpp"

namespace heatseam::conformance {
namespace {

/// Unit squares a and b, side by side, with faces of unlike sizes between them.
const std::string two_squares = R"(
mesh:
  type: blocks
  x: {points: [0, 1, 2], cells: [6, 8]}
  y: {points: [0, 1], cells: [10], grading: [3]}
  regions: {a: {x: [0, 1]}, b: {x: [1, 2]}}
)";

const std::string three_squares = R"(
mesh:
  type: blocks
  x: {points: [0, 1, 2, 3], cells: [6, 4, 8]}
  y: {points: [0, 1], cells: [10], grading: [3]}
  regions: {a: {x: [0, 1]}, b: {x: [1, 2]}, c: {x: [2, 3]}}
)";

/// Both sides of the interface between a and b pass this heat, and agree to ten digits.
void expect_crossing(const Summary& run, double heat) {
  run.expect("interfaces.a/b.sides.b.heat_flow", heat, 1e-6 * heat);
  run.expect("interfaces.a/b.sides.a.heat_flow", -run["interfaces.a/b.sides.b.heat_flow"],
             1e-10 * heat);
}

/// The guesses vary along the interface, so that more than its mean has to converge.
void slabs(const Trial& trial, double k_a, double k_b, double resistance) {
  const Summary run =
      trial.run(two_squares + R"(
parameters: {ka: 1, kb: 1, resistance: 0}
regions:
  a:
    material: {conductivity: ka}
    initial: {temperature: 300 + 50 * y^2}
    boundaries: {xmin: {temperature: 400}}
  b:
    material: {conductivity: kb}
    initial: {temperature: 380 - 60 * y}
    boundaries: {xmax: {temperature: 300}}
interfaces: [{between: [a, b], contact_resistance: resistance}]
time: steady
)",
                {fmt::format("parameters.ka={}", k_a), fmt::format("parameters.kb={}", k_b),
                 fmt::format("parameters.resistance={}", resistance)});
  const double heat = 100 / (1 / k_a + resistance + 1 / k_b);
  expect_crossing(run, heat);
  run.expect("regions.a.boundaries.xmin.heat_flow", heat, 1e-6 * heat);
  run.expect("regions.b.boundaries.xmax.heat_flow", -heat, 1e-6 * heat);
  run.expect("regions.a.temperature.mean", 400 - heat / (2 * k_a), 1e-5);
  run.expect("regions.b.temperature.mean", 300 + heat / (2 * k_b), 1e-5);
  run.expect("coupling.max_temperature_jump", 0, 1e-5);
}

/// A temperature that is linear along each axis has no error of discretisation.
void varying_flux(const Trial& trial, int dimension) {
  const std::string yaml = two_squares + R"(
regions:
  a:
    material: {conductivity: 2}
    exact: &a {temperature: 10 + (y + 2 * z - y * z) * (1 + (x - 1) / 2)}
    boundaries: {xmin: *a, ymin: *a, ymax: *a, zmin: *a, zmax: *a}
  b:
    material: {conductivity: 5}
    exact: &b {temperature: 10 + (y + 2 * z - y * z) * (1 + (x - 1) / 5)}
    boundaries: {xmax: *b, ymin: *b, ymax: *b, zmin: *b, zmax: *b}
time: steady
)";
  std::vector<std::string> shape{"mesh.z={points: [0, 1], cells: [4]}"};
  if (dimension == 2) {
    shape = {"regions.a.boundaries.zmin=null", "regions.a.boundaries.zmax=null",
             "regions.b.boundaries.zmin=null", "regions.b.boundaries.zmax=null"};
  }
  const Summary run = trial.run(yaml, shape);
  run.expect("regions.a.error.temperature.max", 0, 1e-7);
  run.expect("regions.b.error.temperature.max", 0, 1e-7);
}

/// The region a is heated unevenly, and b must pass all of that on.
void floating_region(const Trial& trial, double conductivity) {
  const Summary run = trial.run(two_squares + R"(
parameters: {k: 1}
regions:
  a:
    material: {conductivity: k}
    boundaries: {xmin: {heat_flux: 20 * y}}
  b:
    material: {conductivity: 1}
    boundaries: {xmax: {temperature: 300}}
time: steady
)",
                                {fmt::format("parameters.k={}", conductivity)});
  const double rise = 10 + 5 / conductivity;
  expect_crossing(run, 10);
  run.expect("regions.b.boundaries.xmax.heat_flow", -10, 1e-6);
  run.expect("regions.a.temperature.mean", 300 + rise, 1e-6 * rise);
}

/// A chip on a paste on a sink: the chip's temperature is fixed only through another that floats.
void floating_chain(const Trial& trial) {
  const Summary run = trial.run(three_squares + R"(
regions:
  a:
    material: {conductivity: 100}
    boundaries: {xmin: {heat_flux: 20 * y}}
  b: {material: {conductivity: 2}}
  c:
    material: {conductivity: 200}
    boundaries: {xmax: {heat_transfer: {coefficient: 0.5, ambient: 300}}}
time: steady
)");
  expect_crossing(run, 10);
  run.expect("interfaces.b/c.heat_flow", 10, 1e-6);
  run.expect("regions.a.temperature.mean", 300 + 10 * (2 + 1.0 / 200 + 0.5 + 0.5 / 100), 1e-5);
}

/// A stream carries off a floating region's power. Its response is not symmetric.
void floating_in_a_stream(const Trial& trial) {
  const Summary run = trial.run(two_squares + R"(
regions:
  a: {material: {conductivity: 20}, power: 10}
  b:
    material: {conductivity: 0.2, density: 1, specific_heat: 2, viscosity: 1}
    flow: {type: prescribed, velocity: [0, 1]}
    boundaries:
      ymin: {velocity: [0, 1], temperature: 300}
      ymax: {pressure: 0}
time: steady
)");
  expect_crossing(run, 10);
  run.expect("regions.b.boundaries.ymax.heat_flow",
             -10 - run["regions.b.boundaries.ymin.heat_flow"], 1e-4);
}

/// Two bodies, insulated but for a heater that comes on after `start`.
const std::string two_bodies = two_squares + R"(
parameters: {level: 300, contrast: 0, heater: 0, start: 0.055}
regions:
  a:
    material: {conductivity: 1, density: 2, specific_heat: 1}
    initial: {temperature: level + contrast * y}
    boundaries: {xmin: {heat_flux: "t > start ? 2 * heater * y : 0"}}
  b:
    material: {conductivity: 4, density: 3, specific_heat: 1}
    initial: {temperature: level}
time: {end: 0.2, step: 0.01}
)";

double stored_heat(const Summary& run) {
  return 2 * (run["regions.a.temperature.mean"] - 300) +
         3 * (run["regions.b.temperature.mean"] - 300);
}

void no_heat_flow(const Trial& trial, double level) {
  const std::string at_level = fmt::format("parameters.level={}", level);
  const std::string held = "regions.b.boundaries.xmax.temperature=level";
  for (const Summary& run :
       {trial.run(two_bodies, {at_level}),
        trial.run(two_bodies, {at_level, held, "regions.a.boundaries=null", "time=steady"})}) {
    run.expect("interfaces.a/b.heat_flow", 0, 1e-8);
    run.expect("regions.a.temperature.min", level, 1e-8);
    run.expect("regions.a.temperature.max", level, 1e-8);
  }
}

void expect_stored(const Summary& run, double heat) {
  expect_near("the heat stored", stored_heat(run), heat, 1e-8 * heat);
  run.expect("energy_imbalance", 0, 1e-6);
  run.expect("coupling.max_temperature_jump", 0, 1e-6);
}

/// Euler's scheme stores exactly the heater's 14 steps of 1 J.
void heated_late(const Trial& trial) {
  expect_stored(trial.run(two_bodies,
                          {"parameters.heater=100", "parameters.start=0.065", "time.scheme=euler"}),
                14);
}

void conservation(const Trial& trial) {
  expect_stored(trial.run(two_bodies, {"parameters.contrast=40"}), 40);
}

/// A loose tolerance leaves a trace of anything that the coupler fails to save.
void restart(const Trial& trial) {
  std::vector<std::string> settings{"parameters.contrast=40", "parameters.heater=100",
                                    "coupler.tolerance=1e-5"};
  const Summary whole = trial.run(two_bodies, settings);
  settings.emplace_back("time.end=0.1");
  trial.run(two_bodies, settings);
  settings.pop_back();
  const Summary continued = trial.run(two_bodies, settings, true);
  for (const char* path : {"steps", "coupling.iterations", "interfaces.a/b.heat_flow",
                           "interfaces.a/b.mean_temperature", "regions.b.temperature.max"}) {
    try {
      continued.expect(path, whole[path], 1e-10);
    } catch (const std::runtime_error& difference) {
      throw std::runtime_error(fmt::format(
          "{}. Does persist() name all that couple() keeps for its next call?{}", difference.what(),
          Communicator::world().size() > 1
              ? " If this passes on one rank, is each sum taken by problem.dot()?"
              : ""));
    }
  }
}

}  // namespace

std::vector<Check> all_checks() {
  std::vector<Check> checks;
  const auto add = [&](const std::string& name, auto check, auto... arguments) {
    checks.push_back({name, [=](const Trial& trial) { check(trial, arguments...); }});
  };
  add("slabs of one material", slabs, 1.0, 1.0, 0.0);
  for (const double ratio : {1e-4, 1e-2, 1e2, 1e4}) {
    add(fmt::format("slabs with conductivities {} and 1", ratio), slabs, ratio, 1.0, 0.0);
    add(fmt::format("slabs with conductivities 1 and {}", ratio), slabs, 1.0, ratio, 0.0);
  }
  add("a contact resistance", slabs, 3.0, 50.0, 0.25);
  add("a flux that varies along a line", varying_flux, 2);
  add("a flux that varies over a surface", varying_flux, 3);
  for (const double conductivity : {1e-2, 1.0, 1e4}) {
    add(fmt::format("a floating region with conductivity {}", conductivity), floating_region,
        conductivity);
  }
  add("a floating region behind another", floating_chain);
  add("a floating region in a stream", floating_in_a_stream);
  add("no heat flow at 0", no_heat_flow, 0.0);
  add("no heat flow at 300", no_heat_flow, 300.0);
  add("heating that starts late", heated_late);
  add("conservation of heat", conservation);
  add("a restart", restart);
  return checks;
}

}  // namespace heatseam::conformance

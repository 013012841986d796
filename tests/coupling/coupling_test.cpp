#include <cmath>
#include <fmt/format.h>
#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "coupling/assembly.hpp"
#include "heatseam/coupling/problem.hpp"
#include "heatseam/error.hpp"
#include "support/meshes.hpp"

namespace heatseam::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

const std::vector<std::string> couplers{"optimization", "reduced-optimization",
                                        "krylov-optimization", "dirichlet-neumann"};

/// The region "a" sits in a corner of "b", so their interface is bent.
std::string corner_mesh(int cells, int dimension = 2) {
  const std::string axis = fmt::format("{{points: [0, 1, 2], cells: [{0}, {0}]}}", cells);
  return fmt::format(
      "{{type: blocks, x: {0}, y: {0}, {1} regions: {{b: {{}}, a: {{x: [0, 1], y: [0, 1]}}}}}}",
      axis, dimension == 3 ? "z: " + axis + "," : "");
}

double uneven_source(Vec3 point) { return 100 * (1 + point.x + std::sin(3 * point.y) + point.z); }

/// A floating, heated "a" in a cooled "b".
Assembly::Bodies chip(double conductivity, double storage = 0) {
  return [=](const std::string& name) {
    return name == "a" ? Body{conductivity, storage, 0, 300, uneven_source}
                       : Body{1, storage, 10, 300};
  };
}

template <class Integer>
Integer pick(Integer low, Integer high) {
  return *rc::gen::resize(100, rc::gen::inRange<Integer>(low, high + 1));
}

/// A 3 x 2 grid of blocks, painted at random. The first is always "r0".
std::string random_mesh(int regions) {
  std::vector<std::vector<std::string>> boxes(regions);
  for (int block = 0; block < 6; ++block) {
    const int i = block % 3, j = block / 3;
    boxes[block == 0 ? 0 : pick(0, regions - 1)].push_back(
        fmt::format("{{x: [{}, {}], y: [{}, {}]}}", i, i + 1, j, j + 1));
  }
  std::string painted;
  for (int r = 0; r < regions; ++r) {
    if (!boxes[r].empty()) painted += fmt::format("r{}: [{}], ", r, fmt::join(boxes[r], ", "));
  }
  const std::array<int, 7> n{pick(1, 5), pick(1, 5), pick(1, 5), pick(1, 5),
                             pick(2, 5), pick(1, 9), pick(0, 3)};
  return fmt::format(
      "{{type: blocks, x: {{points: [0, 1, 2, 3], cells: [{}, {}, {}]}}, y: {{points: [0, 1, 2], "
      "cells: [{}, {}], grading: [1, {}]}}, {} regions: {{{}}}}}",
      n[0], n[1], n[2], n[3], n[4], n[5], n[6] == 0 ? "z: {points: [0, 1], cells: [2]}," : "",
      painted);
}

TEST(CouplingParallel, EveryCouplerSolvesRandomAssemblies) {
  const auto property = [] {
    const int regions = pick(2, 4);
    const std::string mesh = random_mesh(regions);
    const bool steady = pick(0, 2) != 0;
    const double resistance = pick(0, 2) == 0 ? std::pow(10, pick(-3, 0)) : 0;
    std::vector<Body> bodies;
    for (int r = 0; r < regions; ++r) {
      const double conductivity = std::pow(10, pick(-1, 3));
      const double storage = steady ? 0 : std::pow(10, pick(0, 3));
      const double skin = r == 0 || pick(0, 2) == 0 ? std::pow(10, pick(0, 2)) : 0;
      bodies.push_back({conductivity, storage, skin, 10.0 * r, uneven_source});
    }
    const std::string type = couplers[pick(0, 3)];
    RC_LOG() << type << " on " << mesh;
    Assembly assembly(
        mesh, [&](const std::string& name) { return bodies[name[1] - '0']; }, coupler(type),
        resistance);
    RC_ASSERT(assembly.solve().converged);
    double hottest = 30;  // The first guess spans this much.
    for (const auto& body : assembly.conductors) {
      hottest = std::max(hottest, body->linearise(nullptr).hottest);
    }
    RC_ASSERT(assembly.jump() < 2e-9 * hottest);
    RC_ASSERT(assembly.loss() < 1e-10);
  };
  EXPECT_TRUE(rc::check(property));
}

TEST(CouplingParallel, NonMatchingInterfacesBalanceToTenDigits) {
  const auto half = [](const char* name, int from, int cells, int dimension) {
    return fmt::format(
        "{{type: blocks, x: {{points: [{}, {}], cells: [3]}}, y: {{points: [0, 1], cells: [{}]}}, "
        "{} regions: {{{}: {{}}}}}}",
        from, from + 1, cells,
        dimension == 3 ? fmt::format("z: {{points: [0, 1], cells: [{}]}},", cells - 2) : "", name);
  };
  for (const int dimension : {2, 3}) {
    const std::string mesh =
        "[" + half("a", 0, 5, dimension) + "," + half("b", 1, 4, dimension) + "]";
    for (const std::string& type : couplers) {
      Assembly assembly(mesh, chip(30), coupler(type));
      assembly.solve();
      EXPECT_LT(assembly.loss(), 1e-10) << type;
      EXPECT_LT(assembly.jump(), 1e-6) << type;
    }
  }
}

TEST(CouplingParallel, AStepConservesHeatHoweverLooseTheGoal) {
  for (const std::string& type : couplers) {
    Assembly assembly(corner_mesh(5), chip(3, 10), coupler(type));
    for (int step = 0; step < 3; ++step) {
      assembly.solve(0.5);
      EXPECT_LT(assembly.loss(), 1e-13) << type;
    }
  }
}

TEST(Coupling, ALooseGoalStopsEarlyAndSaysSo) {
  Assembly assembly(corner_mesh(8), chip(3), coupler("krylov-optimization"));
  const CouplingReport loose = assembly.solve(0.1);
  EXPECT_FALSE(loose.converged);
  EXPECT_NEAR(loose.jump, assembly.jump(), 1e-12);
  EXPECT_TRUE(assembly.solve().converged);
}

TEST(CouplingParallel, OptimizationTakesOneIterationAndKeepsItsResponses) {
  Assembly assembly(corner_mesh(6), chip(20, 1), coupler("optimization"));
  const CouplingReport first = assembly.solve();
  EXPECT_EQ(first.iterations, 1);
  EXPECT_EQ(first.solves, 2 * (12 + 2));
  const CouplingReport second = assembly.solve();
  EXPECT_EQ(second.iterations, 1);
  EXPECT_EQ(second.solves, 4);
}

TEST(Coupling, OldResponsesServeAChangingProblem) {
  for (const std::string& type : couplers) {
    Assembly assembly(corner_mesh(6), chip(2, 1), coupler(type));
    for (const double factor : {1.0, 1.01, 1.01, 100.0, 1e-3, 1.1}) {
      assembly.conductors[0]->body.storage *= factor;
      EXPECT_LE(assembly.solve().iterations, 20) << type << " " << factor;
      EXPECT_LT(assembly.jump(), 1e-6) << type;
    }
  }
}

TEST(Coupling, KrylovIterationsDoNotGrowWithTheFaces) {
  for (const double conductivity : {0.01, 1.0, 5.0, 1e4}) {
    const auto iterations = [&](int cells) {
      Assembly assembly(corner_mesh(cells), chip(conductivity), coupler("krylov-optimization"));
      return assembly.solve().iterations;
    };
    EXPECT_LE(iterations(32), 1.5 * iterations(8)) << conductivity;
  }
}

/// The foil is held at its ends only, so under a flux it would amplify every smooth error.
TEST(Coupling, RobinControlSpeedsAThinWall) {
  const std::string mesh =
      "{type: blocks, x: {points: [0, 1], cells: [100]}, y: {points: [-0.01, 0, 1e-4, 0.0101], "
      "cells: [2, 1, 2]}, regions: {a: {y: [-0.01, 0]}, foil: {y: [0, 1e-4]}, b: {y: [1e-4, "
      "0.0101]}}}";
  const auto iterations = [&](const std::string& type) {
    const auto bodies = [](const std::string& name) {
      return name == "foil" ? Body{1e3, 0, 1e6, 310} : Body{1, 0, 1e3, 300, uneven_source};
    };
    return Assembly(mesh, bodies, coupler(type)).solve().iterations;
  };
  EXPECT_LT(iterations("krylov-optimization"), 0.7 * iterations("dirichlet-neumann"));
}

TEST(Coupling, RecyclingLeavesOneIterationAStep) {
  Assembly assembly(corner_mesh(8), chip(2, 50), coupler("krylov-optimization"));
  for (const auto& conductor : assembly.conductors) conductor->exact = true;
  EXPECT_GT(assembly.solve().iterations, 3);
  for (int step = 0; step < 20; ++step) assembly.solve();
  EXPECT_EQ(assembly.solve().solves, 4);
}

/// The jump that a fixed basis leaves, after checking that it is reported.
double reduced_jump(const std::string& mesh, const Assembly::Bodies& bodies, int modes,
                    int functions) {
  Assembly assembly(mesh, bodies, coupler("reduced-optimization", fmt::format("modes: {}", modes)));
  const CouplingReport report = assembly.solve();
  EXPECT_TRUE(report.converged);
  EXPECT_EQ(report.solves, 2 * (functions + 2));
  EXPECT_NEAR(report.jump, assembly.jump(), 1e-10);
  EXPECT_EQ(assembly.loss(), 0);
  return report.jump;
}

Body cooled_and_heated(const std::string& name) {
  return name == "a" ? Body{2, 1, 1, 300, uneven_source} : Body{1, 1, 10};
}

TEST(ReducedBasisParallel, ConvergesOnEveryKindOfInterface) {
  const std::string axis = "{points: [0, 1, 2, 3], cells: [2, 8, 2]}";
  const std::string coarse = "{points: [0, 1, 2, 3], cells: [1, 4, 1]}";
  const std::string middle = "x: [1, 2], y: [1, 2]";
  struct Shape {
    std::string name, axes, a;
    int pieces;
  };
  const std::string plane = fmt::format("x: {0}, y: {0}", axis);
  const std::string space = fmt::format("x: {0}, y: {0}, z: {0}", coarse);
  for (const Shape& shape :
       std::vector<Shape>{{"open curve", plane, "x: [0, 1]", 1},
                          {"closed curve", plane, middle, 1},
                          {"two curves", plane, "x: [1, 2]", 2},
                          {"open surface", space, "x: [0, 1]", 1},
                          {"tube", space, middle, 1},
                          {"closed surface", space, middle + ", z: [1, 2]", 1}}) {
    SCOPED_TRACE(shape.name);
    const std::string mesh =
        fmt::format("{{type: blocks, {}, regions: {{b: {{}}, a: {{{}}}}}}}", shape.axes, shape.a);
    const double constant = reduced_jump(mesh, cooled_and_heated, 1, shape.pieces);
    EXPECT_LT(reduced_jump(mesh, cooled_and_heated, 5, 9 * shape.pieces), 0.5 * constant);
  }
}

/// Between insulated boxes a cosine is an eigenfunction of the response, so a basis that holds it
/// is exact. The number of half periods is 1 along y on a line, and along z on a surface.
TEST(ReducedBasisParallel, HoldsTheFirstCosine) {
  for (const int dimension : {2, 3}) {
    const std::string mesh = fmt::format(
        "{{type: blocks, x: {{points: [0, 1, 2], cells: [3, 3]}}, y: {{points: [0, 1], cells: "
        "[8]}}, {} regions: {{a: {{x: [0, 1]}}, b: {{x: [1, 2]}}}}}}",
        dimension == 3 ? "z: {points: [0, 2], cells: [9]}," : "");
    const auto bodies = [=](const std::string& name) {
      const auto wave = [=](Vec3 at) {
        return std::cos(M_PI * (dimension == 3 ? at.z / 2 : at.y));
      };
      return name == "a" ? Body{1, 1, 0, 0, wave} : Body{3, 1, 0, 0};
    };
    EXPECT_LT(reduced_jump(mesh, bodies, 2, 3), 1e-11) << dimension;
  }
}

TEST(DirichletNeumann, TakesTheSideThatItIsTold) {
  const auto bodies = [](const std::string& name) {
    return Body{name == "a" ? 100.0 : 1.0, 1, 10, 300, uneven_source};
  };
  const auto solve = [&](const std::string& settings) {
    return Assembly(corner_mesh(4), bodies, coupler("dirichlet-neumann", settings)).solve();
  };
  EXPECT_TRUE(solve("acceleration: none, relaxation: 1").converged);
  EXPECT_TRUE(solve("dirichlet: a").converged);
  EXPECT_THAT([&] { solve("acceleration: none, relaxation: 1, dirichlet: a"); },
              ThrowsMessage<ConvergenceError>(HasSubstr("\"dirichlet-neumann\" diverged")));
  EXPECT_THAT(
      [&] { solve("dirichlet: c"); },
      ThrowsMessage<InputError>(AllOf(HasSubstr("dirichlet"), HasSubstr("There are: a, b"))));
}

TEST(DirichletNeumann, EachAccelerationBeatsTheOneBefore) {
  const auto iterations = [](const std::string& acceleration) {
    Assembly assembly(corner_mesh(8), chip(1.5, 1),
                      coupler("dirichlet-neumann", "acceleration: " + acceleration));
    for (const auto& conductor : assembly.conductors) conductor->exact = true;
    return assembly.solve().iterations;
  };
  EXPECT_LT(iterations("aitken"), iterations("none") / 2);
  EXPECT_LT(iterations("iqn-ils"), iterations("aitken"));
}

/// A coupler that does one thing to the problem.
CouplerCase one_act(const std::function<void(CouplingProblem&)>& act) {
  struct Actor : InterfaceCoupler {
    std::function<void()> act;
    int couple() override {
      act();
      return 0;
    }
  };
  CouplerCase chosen;
  chosen.type = "actor";
  chosen.make = [=](const InterfaceCoupler::Context& context) {
    auto actor = std::make_unique<Actor>();
    actor->act = [act, &problem = context.problem] { act(problem); };
    return actor;
  };
  return chosen;
}

TEST(CouplingParallel, AWrongCouplerIsCaught) {
  const auto run = [](const std::function<void(CouplingProblem&)>& act) {
    return [=] { Assembly(corner_mesh(3), chip(1), one_act(act)).solve(); };
  };
  const auto solve_under = [](double coefficient) {
    return [=](CouplingProblem& problem) {
      const InterfaceVector all = problem.filled(coefficient);
      problem.solve_all({all, all}, CouplingProblem::Sides(problem.sides()));
    };
  };
  EXPECT_THAT(run([](CouplingProblem& /*problem*/) {}),
              ThrowsMessage<std::logic_error>(HasSubstr("must end with a solve")));
  EXPECT_THAT(run(solve_under(0)),
              ThrowsMessage<std::logic_error>(HasSubstr("only fluxes to \"a\"")));
  EXPECT_THAT(run(solve_under(1)), ThrowsMessage<ConvergenceError>(HasSubstr("gave up")));
  EXPECT_THAT(run(solve_under(HUGE_VAL)),
              ThrowsMessage<ConvergenceError>(HasSubstr("heat flows do not balance")));
  EXPECT_THAT(run([&](CouplingProblem& problem) {
                const InterfaceVector one = problem.filled(1);
                do {
                  problem.solve_all({one, one}, problem.zero_sides(), 1e-15);
                } while (!problem.converged());
              }),
              ThrowsMessage<ConvergenceError>(AllOf(HasSubstr("\"actor\" stalled"),
                                                    HasSubstr("between \"a\" and \"b\" at ("))));
}

/// A slab of conductivity k and unit depth, with a contact resistance of 0.5 split in two.
TEST(CouplingParallel, AdmittanceIncludesHalfTheContactResistance) {
  const std::string mesh =
      "{type: blocks, x: {points: [0, 1, 2, 3], cells: [4, 4, 4]}, y: {points: [0, 1], cells: [3]},"
      " regions: {a: {x: [0, 1]}, b: {x: [1, 2]}, c: {x: [2, 3]}}}";
  CouplingProblem::Admittance found;
  const auto probe = [&](CouplingProblem& problem) { found = problem.admittance(0, 1); };
  const auto bodies = [](const std::string& name) { return Body{2, 0, name == "b" ? 0.0 : 1.0}; };
  EXPECT_THROW(Assembly(mesh, bodies, one_act(probe), 0.5).solve(), std::logic_error);
  EXPECT_NEAR(found.uniform, 1 / (0.25 + 0.5 + 0.25), 1e-12);
  EXPECT_NEAR(found.whole, 0, 1e-12);
  EXPECT_GE(found.rough, found.uniform);
}

}  // namespace
}  // namespace heatseam::test

// What every linear solver must do.
#include <cmath>
#include <gtest/gtest.h>

#include "linear/trial.hpp"

namespace heatseam::test {
namespace {

/// A region in two pieces. Only the first has the boundary "held".
std::shared_ptr<const Mesh> two_pieces() {
  return make_mesh(
      "{type: blocks, x: {points: [0, 1, 2, 3], cells: [14, 1, 12]}, y: {points: [0, 1], cells:"
      " [13]}, regions: {a: [{x: [0, 1]}, {x: [2, 3]}]}, boundaries: {held: {x: 0}}}");
}

Equation recirculation() {
  Equation equation;
  equation.velocity = [](Vec3 p) { return Vec3{100 * (0.5 - p.y), 100 * (p.x - 0.5), 0}; };
  return equation;
}

class ParallelEverySolver : public testing::TestWithParam<std::string> {
 protected:
  static void expect_solved(const std::shared_ptr<const Mesh>& mesh, const Equation& equation) {
    const Outcome outcome = Trial(GetParam(), mesh).solve(equation, 1e-9);
    EXPECT_TRUE(outcome.report.converged);
    EXPECT_LT(outcome.residual, 1.1e-9);
  }
};

TEST_P(ParallelEverySolver, SolvesConductionAcrossAJump) {
  Equation equation;
  equation.conductivity = [](Vec3 p) { return p.x > 0.5 && p.y > 0.3 ? 1e4 : 1; };
  expect_solved(box_mesh(24, 20, 0, 5), equation.fix("xmin"));
  expect_solved(box_mesh(9, 8, 7), equation);
}

TEST_P(ParallelEverySolver, SolvesConvection) {
  expect_solved(box_mesh(24, 20), recirculation().fix("ymax"));
}

TEST_P(ParallelEverySolver, SolvesSingularMatrices) {
  expect_solved(box_mesh(24, 20), {});
  expect_solved(box_mesh(24, 20), recirculation());
  expect_solved(box_mesh(1, 150), {});
}

TEST_P(ParallelEverySolver, SolvesEachPieceOfARegion) {
  const auto mesh = two_pieces();
  expect_solved(mesh, {});

  Trial trial(GetParam(), mesh);
  Matrix half_held = discretise(*mesh, Equation().fix("held"));
  half_held.singular = true;
  EXPECT_LT(trial.solve(half_held, 1e-9).residual, 1.1e-9);
}

TEST_P(ParallelEverySolver, SolvesOnTrianglesAndTetrahedra) {
  expect_solved(make_mesh(gmsh_yaml({{12, 12, 0}, Lattice::simplices, 0.2})),
                recirculation().fix("xmin"));
  expect_solved(make_mesh(gmsh_yaml({{4, 4, 4}, Lattice::simplices, 0.1})), {});
}

TEST_P(ParallelEverySolver, SolvesWhenRanksOwnNoCell) {
  expect_solved(box_mesh(1, 1), Equation().fix("xmin"));
  expect_solved(box_mesh(2, 1), {});
  expect_solved(box_mesh(150, 2), recirculation().fix("xmin"));
}

TEST_P(ParallelEverySolver, FollowsAMatrixThatChanges) {
  Trial trial(GetParam(), box_mesh(24, 20), true);
  Equation stiff = Equation().fix("xmin");
  stiff.conductivity = [](Vec3 p) { return 1 + 50 * p.x * p.y; };
  Equation relaxed = recirculation();
  relaxed.relaxation = 0.7;
  for (const Equation& equation : {Equation().fix("xmin"), stiff, Equation(), stiff, relaxed,
                                   recirculation().fix("ymin"), stiff}) {
    EXPECT_LT(trial.solve(equation, 1e-8).residual, 1.1e-8);
  }
}

TEST_P(ParallelEverySolver, ForgetsEarlierMatrices) {
  const auto mesh = box_mesh(24, 20);
  Equation equation = Equation().fix("xmin");
  equation.conductivity = [](Vec3 p) { return 1 + 5 * p.x * p.y; };
  Trial fresh(GetParam(), mesh), used(GetParam(), mesh);
  used.solve(recirculation().fix("ymin"), 1e-3);
  EXPECT_EQ(used.solve(equation, 1e-3).x, fresh.solve(equation, 1e-3).x);
}

TEST_P(ParallelEverySolver, GivesZeroForZeroAndRecoversFromNotANumber) {
  const auto mesh = box_mesh(24, 20);
  Trial trial(GetParam(), mesh);
  const Matrix matrix = discretise(*mesh, recirculation().fix("xmin"));
  trial.solver->prepare(matrix);
  const Array b("b", mesh->points()), x = sample_field(*mesh);
  EXPECT_TRUE(trial.solver->solve(b, x, 1e-8).converged);
  EXPECT_EQ(owned(*mesh, x), std::vector<double>(mesh->cells));

  Kokkos::deep_copy(b, NAN);
  trial.solver->solve(b, x, 1e-8);
  for (const double value : owned(*mesh, x)) ASSERT_TRUE(std::isnan(value));
  EXPECT_LT(trial.solve(matrix, 1e-8).residual, 1.1e-8);
}

TEST_P(ParallelEverySolver, AdmitsThatThereIsNoSolution) {
  const auto mesh = box_mesh(12, 10);
  Trial trial(GetParam(), mesh);
  Matrix matrix = discretise(*mesh, {});
  matrix.singular = false;
  trial.solver->prepare(matrix);
  const Array b("b", mesh->points()), x("x", mesh->points());
  Kokkos::deep_copy(b, 1.0);
  EXPECT_FALSE(trial.solver->is_exact());
  EXPECT_FALSE(trial.solver->solve(b, x, 1e-8).converged);
}

std::vector<std::string> every_solver() {
  std::vector<std::string> all{
      "{type: automatic}",    "{type: aggregation}",
      "{type: dilu}",         "{type: aggregation, smoother: jacobi}",
      "{type: multifrontal}", "{type: dilu, smoother: jacobi, max_iterations: 5000}"};
  if (!has_trilinos()) return all;
  all.insert(all.end(),
             {"{type: trilinos}", "{type: automatic, own_ranks: 0}", "{type: direct}",
              "{type: krylov}", "{type: krylov, preconditioner: ilu}",
              "{type: krylov, preconditioner: coloured, max_iterations: 5000}", "{type: multigrid}",
              "{type: multigrid, smoother: chebyshev}", "{type: multigrid, smoother: coloured}"});
  return all;
}

INSTANTIATE_TEST_SUITE_P(Plugins, ParallelEverySolver, testing::ValuesIn(every_solver()));

}  // namespace
}  // namespace heatseam::test

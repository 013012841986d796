// How multigrid scales, and what the default solver picks.
#include <gtest/gtest.h>

#include "linear/trial.hpp"

namespace heatseam::test {
namespace {

const std::string automatic = "{type: automatic}";

int cycles(const std::shared_ptr<const Mesh>& mesh, const Equation& equation,
           const std::string& smoother = "dilu") {
  const Outcome outcome =
      Trial("{type: aggregation, smoother: " + smoother + "}", mesh).solve(equation, 1e-8, 1e-3);
  EXPECT_LT(outcome.residual, 1.1e-8);

  return outcome.report.iterations;
}

Equation uneven(double contrast) {
  Equation equation = Equation().fix("xmin");
  equation.conductivity = [=](Vec3 p) { return p.x > 0.5 && p.y > 0.3 ? contrast : 1; };
  return equation;
}

Equation stream(double speed) {
  Equation equation = Equation().fix("xmin");
  equation.velocity = [=](Vec3 p) { return Vec3{speed * p.y, -0.2 * speed * p.x, 0}; };
  return equation;
}

TEST(ParallelAggregation, NeedsFewCyclesWhateverTheSizeAndTheRanks) {
  for (const auto& mesh : {box_mesh(24, 20, 0, 5), box_mesh(160, 160), box_mesh(100, 60, 0, 300),
                           box_mesh(30, 30, 30, 5)}) {
    for (const Equation& equation : {Equation(), uneven(1e4), stream(300)}) {
      EXPECT_LE(cycles(mesh, equation), 20) << mesh->global_cells << " cells";
      EXPECT_LE(cycles(mesh, equation, "jacobi"), 40) << mesh->global_cells << " cells";
    }
  }
}

TEST(ParallelAutomatic, SolvesASeparableMatrixExactly) {
  Trial trial(automatic, box_mesh(30, 20, 10, 4));
  EXPECT_LT(trial.solve(Equation().fix("zmax", 0.3), 0.1).residual, 1e-11);
  EXPECT_TRUE(trial.solver->is_exact());
}

TEST(ParallelAutomatic, PreconditionsANearlySeparableMatrixByDiagonalisation) {
  Trial trial(automatic, box_mesh(24, 24, 24));
  const Outcome outcome = trial.solve(uneven(1.05), 1e-8);
  EXPECT_LT(outcome.residual, 1.1e-8);
  EXPECT_LE(outcome.report.iterations, 6);  // Multigrid takes twice as many.
}

TEST(Automatic, FactorisesAChangingMatrixOnlyWhileItIsSolvedOften) {
  Trial trial(automatic, box_mesh(40, 40), true);
  const Matrix matrix = discretise(*trial.mesh, uneven(100));
  for (int step = 0; step < 5; ++step) {
    trial.solve(matrix, 0.1);
    EXPECT_FALSE(trial.solver->is_exact());
  }
  const Array b = sample_field(*trial.mesh), x("x", trial.mesh->points());
  for (int solve = 0; solve < 30; ++solve) trial.solver->solve(b, x, 0.01);
  EXPECT_TRUE(trial.solver->is_exact());
  trial.solve(matrix, 0.1);
  EXPECT_TRUE(trial.solver->is_exact());
  trial.solve(matrix, 0.1);
  EXPECT_FALSE(trial.solver->is_exact());
}

TEST(Automatic, FallsBackOnFactorsWhereSweepsDiverge) {
  // Central convection at a cell Peclet number of 500 is no M-matrix.
  Trial trial(automatic, box_mesh(40, 40), true);
  Matrix matrix = discretise(*trial.mesh, stream(0).fix("xmax").fix("ymin"));
  std::vector<double> upper = to_host(matrix.upper), lower = to_host(matrix.lower);
  for (double& value : upper) value += 250;
  for (double& value : lower) value -= 250;
  upload(upper, matrix.upper, 0);
  upload(lower, matrix.lower, 0);
  EXPECT_FALSE(Trial("{type: aggregation}", trial.mesh).solve(matrix, 1e-8).report.converged);
  const Outcome outcome = trial.solve(matrix, 1e-8);
  EXPECT_TRUE(outcome.report.converged);
  EXPECT_LT(outcome.residual, 1e-8);
}

}  // namespace
}  // namespace heatseam::test

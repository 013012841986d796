// What the Trilinos solvers must do, beyond what every solver must.
#include <gtest/gtest.h>

#include "linear/trial.hpp"

namespace heatseam::test {
namespace {

class ParallelTrilinos : public testing::Test {
  void SetUp() override {
    if (!has_trilinos()) GTEST_SKIP() << "this build has Kokkos alone";
  }
};

Equation drifting(double speed) {
  Equation equation = Equation().fix("xmin");
  equation.velocity = [=](Vec3 /*point*/) { return Vec3{speed, 0, 0}; };
  return equation;
}

Equation layered(double contrast) {
  Equation equation = Equation().fix("xmin");
  equation.conductivity = [=](Vec3 p) { return p.x > 0.5 && p.y > 0.3 ? contrast : 1; };
  return equation;
}

SolveReport slowly(const Equation& equation, int max_iterations) {
  return Trial("{type: krylov, preconditioner: jacobi, restart: 4, max_iterations: " +
                   std::to_string(max_iterations) + "}",
               box_mesh(16, 16))
      .solve(equation, 1e-8)
      .report;
}

TEST_F(ParallelTrilinos, StopsAtMaxIterationsAndNoSooner) {
  for (const Equation& equation : {drifting(1), layered(1)}) {
    const SolveReport whole = slowly(equation, 10000);
    EXPECT_TRUE(whole.converged);
    for (const int limit : {1, 6, whole.iterations - 3}) {
      const SolveReport cut = slowly(equation, limit);
      EXPECT_FALSE(cut.converged);
      EXPECT_EQ(cut.iterations, limit);
    }
  }
  // Left to itself, Belos gives up after 20 restarts.
  EXPECT_GT(slowly(drifting(1), 10000).iterations, 21 * 4);
}

TEST_F(ParallelTrilinos, MultigridNeedsFewCyclesWhateverTheSizeAndTheRanks) {
  for (const auto& mesh :
       {box_mesh(160, 160), box_mesh(100, 60, 0, 300), box_mesh(30, 30, 30, 5)}) {
    for (const char* smoother : {"gauss-seidel", "coloured", "chebyshev"}) {
      Trial trial(std::string("{type: multigrid, smoother: ") + smoother + "}", mesh);
      for (const Equation& equation : {Equation(), layered(1e4)}) {
        const Outcome outcome = trial.solve(equation, 1e-8, 1e-3);
        EXPECT_LT(outcome.residual, 1.1e-8) << mesh->global_cells << " cells, " << smoother;
        EXPECT_LE(outcome.report.iterations, 30) << mesh->global_cells << " cells, " << smoother;
      }
    }
  }
}

TEST_F(ParallelTrilinos, TheCoarsestLevelIsSolvedExactly) {
  for (const Equation& equation : {layered(1e4), drifting(30)})
    EXPECT_EQ(Trial("{type: multigrid}", box_mesh(12, 10)).solve(equation, 1e-9).report.iterations,
              1);
}

TEST_F(ParallelTrilinos, MultigridKeepsItsLevelsOnlyWhileTheyServe) {
  const auto mesh = box_mesh(60, 60);
  Trial kept("{type: multigrid}", mesh, true);
  const auto fresh = [&](double contrast) {
    return Trial("{type: multigrid}", mesh, true).solve(layered(contrast), 1e-6);
  };
  kept.solve(layered(1), 1e-6);
  EXPECT_NE(kept.solve(layered(1.01), 1e-6).x, fresh(1.01).x);
  for (const double contrast : {1.5, 4.0, 20.0, 1e3, 1e-3}) {
    EXPECT_LE(kept.solve(layered(contrast), 1e-6).report.iterations,
              2 * fresh(contrast).report.iterations)
        << contrast;
  }
}

TEST_F(ParallelTrilinos, AutomaticHandsOverBeyondItsOwnRanks) {
  const auto mesh = box_mesh(24, 24, 24);
  const auto solution = [&](const std::string& yaml) {
    return Trial(yaml, mesh).solve(layered(100), 1e-3).x;
  };
  const int ranks = mesh->communicator.size();
  const auto automatic = [&](int own_ranks) {
    return solution("{type: automatic, own_ranks: " + std::to_string(own_ranks) + "}");
  };
  EXPECT_EQ(automatic(ranks - 1), solution("{type: multigrid}"));
  EXPECT_EQ(automatic(ranks), solution("{type: aggregation}"));
}

}  // namespace
}  // namespace heatseam::test

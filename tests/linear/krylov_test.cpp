#include "heatseam/krylov.hpp"

#include <gmock/gmock.h>

#include "linear/trial.hpp"

namespace heatseam::test {
namespace {

using Method = SolveReport (Krylov::*)(const Krylov::Problem&, const Array&, const Array&);

Equation drifting(double speed) {
  Equation equation = Equation().fix("xmin");
  if (speed != 0) equation.velocity = [=](Vec3 p) { return Vec3{speed * p.y, speed, -speed}; };
  return equation;
}

TEST(ParallelMatrix, MultipliesAsASumOverTheFacesDoes) {
  const auto bend = make_mesh(
      "{type: blocks, x: {points: [0, 1, 2], cells: [5, 4]}, y: {points: [0, 1, 2], cells: [4, 6]},"
      " regions: {bend: [{x: [0, 1]}, {y: [0, 1]}]}}");
  for (const auto& mesh : {box_mesh(9, 7, 0, 3), box_mesh(7, 5, 6), box_mesh(1, 9), box_mesh(9, 1),
                           bend, make_mesh(gmsh_yaml({{3, 3, 3}, Lattice::mixed, 0.1}))}) {
    const Matrix matrix = discretise(*mesh, drifting(30));
    const Array x("x", mesh->points()), y("y", mesh->points());
    Kokkos::deep_copy(x, NAN);  // Only the owned cells may count.
    upload(owned(*mesh, sample_field(*mesh)), x, 0);
    multiply(*mesh, matrix, x, y);
    EXPECT_THAT(owned(*mesh, y), testing::Pointwise(testing::DoubleNear(1e-12),
                                                    owned(*mesh, image_of(*mesh, matrix, x))));
  }
}

class ParallelKrylov : public testing::Test {
 protected:
  /// With no preconditioner, so that GMRES has to restart.
  Outcome run(Method method, double speed, int max_iterations) {
    const Matrix matrix = discretise(*mesh_, drifting(speed));
    const Array b = sample_field(*mesh_), x = sample_field(*mesh_, 5);
    const Krylov::Problem problem{
        [&](const Array& in, const Array& out) { multiply(*mesh_, matrix, in, out); },
        [](const Array& in, const Array& out) { Kokkos::deep_copy(out, in); }, 1e-9,
        max_iterations};
    const SolveReport report = (krylov_.*method)(problem, b, x);
    return {report, relative_residual(*mesh_, matrix, b, x), {}};
  }

  std::shared_ptr<const Mesh> mesh_ = box_mesh(16, 16);
  Krylov krylov_{*mesh_};
  const std::vector<std::pair<Method, double>> methods_{{&Krylov::conjugate_gradients, 0},
                                                        {&Krylov::gmres, 10}};
};

TEST_F(ParallelKrylov, ReachesTheReductionThatIsAskedFor) {
  for (const auto& [method, speed] : methods_) {
    const Outcome outcome = run(method, speed, 1000);
    EXPECT_TRUE(outcome.report.converged);
    EXPECT_GT(outcome.report.iterations, 30);
    EXPECT_LT(outcome.residual, 1.01e-9);
  }
}

TEST_F(ParallelKrylov, SaysWhenItRunsOutOfIterations) {
  for (const auto& [method, speed] : methods_) {
    const Outcome outcome = run(method, speed, 5);
    EXPECT_FALSE(outcome.report.converged);
    EXPECT_EQ(outcome.report.iterations, 5);
  }
}

}  // namespace
}  // namespace heatseam::test

#include <gmock/gmock.h>

#include "linear/trial.hpp"

namespace heatseam::test {
namespace {

const std::string separable = "{type: separable}";

void expect_exact(const std::shared_ptr<const Mesh>& mesh, const Equation& equation) {
  Trial trial(separable, mesh);
  const Outcome outcome = trial.solve(equation, 1e-14, 1e-3);
  EXPECT_TRUE(trial.solver->is_exact());
  EXPECT_LT(outcome.residual, 1e-10);
}

Equation with_mass(double mass) {
  Equation equation;
  equation.mass = mass;
  return equation;
}

// Even and odd sizes, and those of one and two cells, take different paths, as do folded, rotated
// and graded axes.
TEST(ParallelSeparable, IsExactForEveryShapeAndKindOfSide) {
  const std::vector<std::array<int, 3>> shapes{{24, 26, 0}, {25, 7, 0}, {60, 5, 0},   {1, 9, 0},
                                               {9, 1, 0},   {2, 2, 0},  {1100, 3, 0}, {24, 24, 3},
                                               {3, 50, 2},  {50, 2, 3}, {5, 1, 4}};
  Equation board = with_mass(3).fix("xmin", 0.3).fix("ymax", 0.01);
  board.anisotropy = {20, 0.3, 5};
  const std::vector<Equation> equations{{},
                                        with_mass(40),
                                        Equation().fix("xmin"),
                                        Equation().fix("xmax").fix("ymin").fix("ymax"),
                                        with_mass(1).fix("xmin", 0.2).fix("xmax", 0.2).fix("zmin"),
                                        board};
  for (const auto& [nx, ny, nz] : shapes) {
    for (const double grading : {1, 8}) {
      if (nx > 1000 && (grading > 1 || Communicator::world().size() > 1)) continue;
      const auto mesh = box_mesh(nx, ny, nz, grading);
      for (std::size_t n = 0; n < equations.size(); ++n) {
        SCOPED_TRACE(testing::Message() << nx << 'x' << ny << 'x' << nz << ", grading " << grading
                                        << ", equation " << n);
        expect_exact(mesh, equations[n]);
      }
    }
  }
}

TEST(ParallelSeparable, IsExactOnSteepAndMirroredGradings) {
  expect_exact(box_mesh(40, 40, 0, 1e4), Equation().fix("xmax"));
  const auto mirrored = make_mesh(
      "{type: blocks, regions: {a: {}}, y: {points: [100, 101], cells: [30]},"
      " x: {points: [0, 0.5, 1], cells: [16, 16], grading: [60, 1 / 60]}}");
  expect_exact(mirrored, {});
  expect_exact(mirrored, Equation().fix("xmin").fix("xmax"));
}

TEST(ParallelSeparable, FindsTheLevelOfABodyThatBarelyLeaks) {
  const auto mesh = box_mesh(30, 30, 0, 3);
  const Outcome outcome = Trial(separable, mesh).solve(Equation().fix("xmin", 1e-7), 1e-12);
  EXPECT_THAT(outcome.x,
              testing::Pointwise(testing::DoubleNear(1e-7), owned(*mesh, sample_field(*mesh))));
}

TEST(ParallelSeparable, TakesAFewSweepsWhereTheMassDominates) {
  for (const auto& mesh : {box_mesh(60, 60), box_mesh(60, 30, 12, 1.5)}) {
    Trial trial(separable, mesh);
    for (const double reduction : {1e-2, 1e-4}) {
      const Outcome outcome = trial.solve(with_mass(1e5).fix("xmax").fix("ymin"), reduction, 10);
      EXPECT_LT(outcome.residual, reduction);
      EXPECT_GT(outcome.residual, 1e-3 * reduction);
    }
  }
}

TEST(ParallelSeparable, NoticesOneEntryThatDiffers) {
  const auto mesh = box_mesh(12, 10);
  Trial trial(separable, mesh);
  for (const auto part : {&Matrix::diagonal, &Matrix::upper, &Matrix::lower}) {
    Equation equation = with_mass(1);
    equation.velocity = [](Vec3 /*point*/) { return Vec3{}; };
    const Matrix matrix = discretise(*mesh, equation);
    trial.solver->prepare(matrix);
    EXPECT_TRUE(trial.solver->is_exact());

    std::vector<double> values = to_host(matrix.*part);
    if (mesh->communicator.rank() == 0) values[17] *= 1 + 1e-8;
    upload(values, matrix.*part, 0);
    trial.solver->prepare(matrix);
    EXPECT_FALSE(trial.solver->is_exact());
  }
}

TEST(ParallelSeparable, PreconditionsNearlySeparableMatricesWhateverTheirSize) {
  Equation robin, warm = Equation().fix("xmin"), drift = with_mass(1e3).fix("xmin");
  robin.boundaries["ymin"] = [](Vec3 p) { return 0.1 + 0.1 * p.x; };
  warm.conductivity = [](Vec3 p) { return 1 + 0.3 * p.x * p.y; };
  drift.velocity = [](Vec3 p) { return Vec3{10 * p.y, 0, 0}; };
  for (const int n : {16, 64}) {
    Trial trial(separable, box_mesh(n, n));
    for (const Equation& equation : {robin, warm, drift}) {
      const Outcome outcome = trial.solve(equation, 1e-8);
      EXPECT_LT(outcome.residual, 1.1e-8);
      EXPECT_LE(outcome.report.iterations, 10);
    }
  }
}

TEST(Separable, RefusesARegionThatIsNoBox) {
  const auto mesh = make_mesh(
      "{type: blocks, x: {points: [0, 1, 2], cells: [2, 2]}, y: {points: [0, 1, 2], cells: [2, 2]},"
      " regions: {bend: [{x: [0, 1]}, {y: [0, 1]}]}}");
  EXPECT_THAT(input_error([&] { Trial(separable, mesh); }),
              testing::HasSubstr("one box of a blocks mesh, but \"bend\" is not"));
}

}  // namespace
}  // namespace heatseam::test

// Set-up and solves for each linear solver, on the kinds of matrix that runs produce.
#include <cmath>

#include "plugin/catalogue.hpp"
#include "suite.hpp"
#include "suitesparse.hpp"
#include "support/settings.hpp"
#include "support/systems.hpp"

namespace heatseam {
namespace {

using test::Equation;

struct Problem {
  std::string name;
  MeshMaker mesh;
  Equation equation;
  double reduction;
  bool changes_often;
  std::vector<std::string> solvers;
};

/// The air above the heated plate, with aspect ratios up to 300.
std::shared_ptr<const Mesh> boundary_layer() {
  return test::make_mesh(
      "{type: blocks, regions: {air: {}}, y: {points: [0, 0.75], cells: [80], grading: [100]},"
      " x: {points: [0, 0.5, 1.5, 3.5], cells: [40, 120, 40], grading: [1 / 14, 8, 5]}}");
}

/// 200,000 cells of air round three fins.
std::shared_ptr<const Mesh> finned_duct() {
  return test::make_mesh(
      "{type: blocks, x: {points: [0, 0.5, 1.5, 3], cells: [16, 40, 28], grading: [0.5, 1, 3]},"
      " y: {points: [0, 0.5, 0.625], cells: [28, 8]},"
      " z: {points: [0, 0.2, 0.25, 0.475, 0.525, 0.75, 0.8, 1], cells: [14, 4, 15, 4, 15, 4, 14]},"
      " regions: {air: {}, fins: [{x: [0.5, 1.5], y: [0, 0.5], z: [0.2, 0.25]},"
      "   {x: [0.5, 1.5], y: [0, 0.5], z: [0.475, 0.525]},"
      "   {x: [0.5, 1.5], y: [0, 0.5], z: [0.75, 0.8]}]}}");
}

Equation implicit_diffusion(double mass) {
  Equation equation;
  equation.mass = mass;
  return equation.fix("xmin").fix("xmax").fix("ymin").fix("ymax");
}

/// SIMPLEC's pressure equation, whose coefficient falls as the speed rises.
Equation variable_pressure(bool open) {
  Equation equation;
  equation.conductivity = [](Vec3 p) {
    return 1 / (0.1 + std::abs(std::sin(3 * p.x) * std::sin(5 * p.y + p.z)));
  };
  return open ? equation.fix("xmax") : equation;
}

Equation convection(bool recirculating, double diffusivity, double relaxation) {
  Equation equation;
  equation.conductivity = [=](Vec3 /*point*/) { return diffusivity; };
  equation.velocity = [=](Vec3 p) -> Vec3 {
    if (!recirculating) return {std::tanh(20 * p.y), 0, 0};
    return {std::sin(M_PI * p.x) * std::cos(M_PI * p.y),
            -std::cos(M_PI * p.x) * std::sin(M_PI * p.y), 0};
  };
  equation.relaxation = relaxation;
  return equation.fix("xmin");
}

std::vector<Problem> problems() {
  const std::vector<std::string> symmetric{"aggregation", "multigrid",          "multifrontal",
                                           "cholmod",     "cholmod-simplicial", "direct"};
  const std::vector<std::string> general{"aggregation", "multigrid", "multifrontal", "umfpack",
                                         "direct"};
  const std::vector<std::string> large{"aggregation", "multigrid"}, sweeps{"dilu", "krylov"};
  const MeshMaker cavity = box(120, 120), square = box(128, 128), small = box(80, 80);
  const MeshMaker cube = box(64, 64, 64), plate = lazy(boundary_layer);
  const MeshMaker unstructured = triangles(), fins = lazy(finned_duct);
  return {
      {"poisson_120x120", cavity, {}, 1e-8, false, {"separable", "multifrontal", "aggregation"}},
      {"momentum_120x120",
       cavity,
       implicit_diffusion(120 * 120 / 0.06),
       1e-4,
       false,
       {"separable", "dilu"}},
      {"poisson_80x80", small, {}, 1e-8, false, {"separable"}},
      {"robin_80x80", small, Equation().fix("xmin").fix("xmax", 0.3), 1e-8, false, {"separable"}},
      {"poisson_64x64x64", cube, {}, 1e-8, false, {"separable", "aggregation"}},
      {"pressure_128x128",
       square,
       variable_pressure(false),
       0.1,
       true,
       {"separable", "aggregation", "multifrontal"}},
      {"pressure_plate",
       plate,
       variable_pressure(true),
       0.1,
       true,
       {"separable", "aggregation", "multifrontal"}},
      {"pressure_triangles", unstructured, variable_pressure(true), 0.1, true, symmetric},
      {"pressure_fins", fins, variable_pressure(true), 0.1, true, large},
      {"momentum_128x128", square, convection(true, 1e-3, 0.9), 0.1, true, {"dilu", "aggregation"}},
      {"momentum_triangles", unstructured, convection(true, 1e-2, 0.9), 0.1, true, sweeps},
      {"momentum_fins", fins, convection(false, 1e-3, 0.9), 0.1, true, sweeps},
      {"heat_128x128", square, convection(true, 1e-3, 1), 1e-8, false, general},
      {"heat_plate", plate, convection(false, 2e-2, 1), 1e-8, false, general},
      {"heat_fins",
       fins,
       convection(false, 1e-3, 1),
       1e-8,
       false,
       {"aggregation", "multigrid", "dilu"}},
      {"conduction_triangles", unstructured, Equation().fix("xmin"), 1e-8, false, symmetric},
      {"conduction_fins", fins, Equation().fix("xmin"), 1e-8, false, large},
      {"conduction_400x400", box(400, 400), Equation().fix("xmin"), 1e-8, false, symmetric},
      {"conduction_20x20x20", box(20, 20, 20), Equation().fix("xmin"), 1e-8, false, symmetric},
      {"heat_20x20x20", box(20, 20, 20), convection(true, 1e-3, 1), 1e-8, false, general},
  };
}

enum class Phase { first_solve, prepare, solve };

void measure(benchmark::State& state, const Problem& problem, const std::string& name,
             Phase phase) {
  const auto mesh = problem.mesh();
  const Matrix matrix = test::discretise(*mesh, problem.equation);
  const Array b = test::image_of(*mesh, matrix, test::sample_field(*mesh, 1e-4));
  const Array x("x", mesh->points());
  const auto make = test::registry().find<LinearSolver>(name);
  std::unique_ptr<LinearSolver> solver;
  SolveReport report;
  const auto start = [&] {
    solver.reset();
    solver = make({*mesh, test::registry(), problem.changes_often});
    solver->prepare(matrix);
    report = solver->solve(b, x, problem.reduction);
  };
  start();
  for ([[maybe_unused]] auto repeat : state) {
    if (phase == Phase::first_solve) start();
    if (phase == Phase::prepare) solver->prepare(matrix);
    if (phase == Phase::solve) solver->solve(b, x, problem.reduction);
  }
  const double residual = test::relative_residual(*mesh, matrix, b, x);
  if (!(residual <= 1.1 * problem.reduction)) state.SkipWithError("the residual is too large");
  state.counters["steps"] = report.iterations;
  state.counters["residual"] = residual;
  state.counters["per_cell"] = time_per(mesh->cells);
}

}  // namespace

void register_benchmarks() {
  add_suitesparse(test::registry());
  const std::map<Phase, std::string> phases{
      {Phase::first_solve, "first_solve"}, {Phase::prepare, "prepare"}, {Phase::solve, "solve"}};
  for (const Problem& problem : problems()) {
    for (const std::string& solver : problem.solvers) {
      if (is_left_out("linear", solver)) continue;
      for (const auto& [phase, label] : phases) {
        const std::string name = "linear/" + problem.name + "/" + solver + "/" + label;
        benchmark::RegisterBenchmark(name.c_str(), measure, problem, solver, phase)
            ->Unit(benchmark::kMicrosecond);
      }
    }
  }
}

}  // namespace heatseam

#pragma once

#include "plugin/catalogue.hpp"
#include "support/meshes.hpp"
#include "support/settings.hpp"
#include "support/systems.hpp"

namespace heatseam::test {

inline bool has_trilinos() { return !is_left_out("linear", "trilinos"); }

inline std::vector<double> owned(const Mesh& mesh, const Array& field) {
  std::vector<double> values(mesh.cells);
  download(field, 0, values);
  return values;
}

struct Outcome {
  SolveReport report;
  double residual;
  std::vector<double> x;
};

/// A solver, from its section of a case, to be tried on systems that have a solution.
struct Trial {
  std::shared_ptr<const Mesh> mesh;
  std::unique_ptr<LinearSolver> solver;

  Trial(const std::string& yaml, const std::shared_ptr<const Mesh>& on, bool changes_often = false)
      : mesh(on), solver(plugin<LinearSolver>(yaml)({*mesh, registry(), changes_often})) {}

  Outcome solve(const Matrix& matrix, double reduction, double noise = 0.1) {
    const Array b = image_of(*mesh, matrix, sample_field(*mesh, noise));
    const Array x = sample_field(*mesh, 7);  // Whatever x holds must not matter.
    solver->prepare(matrix);
    const SolveReport report = solver->solve(b, x, reduction);
    return {report, relative_residual(*mesh, matrix, b, x), owned(*mesh, x)};
  }

  Outcome solve(const Equation& equation, double reduction, double noise = 0.1) {
    return solve(discretise(*mesh, equation), reduction, noise);
  }
};

}  // namespace heatseam::test

#include "chebyshev.hpp"
#include "diagonalisation.hpp"
#include "heatseam/error.hpp"
#include "heatseam/krylov.hpp"

namespace heatseam::separable {
namespace {

/// A Chebyshev step, in the units of Diagonalisation::cost.
constexpr double step_cost = 8;

const Mesh& checked(const Mesh& mesh) {
  if (mesh.box) return mesh;
  throw InputError(
      "the linear solver \"separable\" needs a region that is one box of a blocks "
      "mesh, but \"" +
      mesh.name + "\" is not. Use \"automatic\"");
}

class Separable : public LinearSolver {
 public:
  struct Settings {
    int max_iterations;

    explicit Settings(Parameters& parameters)
        : max_iterations(parameters.integer(
              "max_iterations", 500, Range::at_least(1),
              "The most Krylov iterations, for a matrix that is only nearly separable.")) {}
  };

  Separable(const Settings& settings, const Context& context)
      : settings_(settings),
        fit_(checked(context.mesh)),
        diagonalisation_(context.mesh),
        chebyshev_(context.mesh),
        krylov_(context.mesh) {}

  void prepare(const Matrix& matrix) override {
    matrix_ = matrix;
    model_ = fit_.nearest(matrix);
    if (model_.exact) chebyshev_.prepare(model_);
    factorised_ = false;
  }

  SolveReport solve(const Array& b, const Array& x, double reduction) override {
    if (!model_.exact)
      return krylov_.solve(matrix_, *this, b, x, reduction, settings_.max_iterations);
    const std::optional<int> steps = chebyshev_.steps_for(reduction);
    if (steps && (*steps - 1) * step_cost < diagonalisation_.cost(model_)) {
      chebyshev_.solve(b, x, *steps);
      return {*steps, true};
    }
    precondition(b, x);
    return {1, true};
  }

  void precondition(const Array& b, const Array& x) override {
    // Not in prepare(): a matrix that Chebyshev iteration always solves needs no factors.
    if (!factorised_) diagonalisation_.factorise(model_);
    factorised_ = true;
    diagonalisation_.solve(b, x);
  }

  bool is_exact() const override { return model_.exact; }

 private:
  Settings settings_;
  Fit fit_;
  Diagonalisation diagonalisation_;
  Chebyshev chebyshev_;
  Krylov krylov_;
  Matrix matrix_;
  Model model_;
  bool factorised_ = false;
};

}  // namespace
}  // namespace heatseam::separable

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::separable::Separable>(
      "separable",
      "Fast diagonalisation on a box. It is exact for constant coefficients, on graded grids too, "
      "and preconditions a Krylov method otherwise.");
}

#include "heatseam/krylov.hpp"
#include "sparse/smoother.hpp"

namespace heatseam::sparse {
namespace {

class Dilu : public LinearSolver {
 public:
  using Settings = SmoothedSettings;

  Dilu(const Settings& settings, const Context& context)
      : max_iterations_(settings.max_iterations),
        smoother_(graph_of(context.mesh), settings.smoothing),
        krylov_(context.mesh) {}

  void prepare(const Matrix& matrix) override {
    matrix_ = matrix;
    smoother_.update(matrix);
  }

  SolveReport solve(const Array& b, const Array& x, double reduction) override {
    return krylov_.solve(matrix_, *this, b, x, reduction, max_iterations_);
  }

  void precondition(const Array& b, const Array& x) override { smoother_.relax(b, x); }

 private:
  int max_iterations_;
  Smoother smoother_;
  Krylov krylov_;
  Matrix matrix_;
};

}  // namespace
}  // namespace heatseam::sparse

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::sparse::Dilu>(
      "dilu",
      "Conjugate gradients or GMRES with a diagonal incomplete factorisation, for diagonally "
      "dominant matrices.");
}

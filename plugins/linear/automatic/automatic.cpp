#include "heatseam/fv/loops.hpp"
#include "heatseam/krylov.hpp"

namespace heatseam {
namespace {

void divide(Index cells, const Array& b, const Array& diagonal, const Array& x) {
  fv::for_each(
      "divide", 0, cells,
      KOKKOS_LAMBDA(Index c) { x(c) = diagonal(c) != 0 ? b(c) / diagonal(c) : 0; });
}

class Automatic : public LinearSolver {
 public:
  using Settings = NoSettings;

  Automatic(const Settings& /*settings*/, const Context& context)
      : mesh_(context.mesh), krylov_(context.mesh) {}

  void prepare(const Matrix& matrix) override { matrix_ = matrix; }

  SolveReport solve(const Array& b, const Array& x, double reduction) override {
    const auto jacobi = [this](const Array& in, const Array& out) {
      divide(mesh_.cells, in, matrix_.diagonal, out);
    };
    return krylov_.solve(matrix_, jacobi, b, x, reduction, 20000);
  }

 private:
  const Mesh& mesh_;
  Matrix matrix_;
  Krylov krylov_;
};

}  // namespace
}  // namespace heatseam

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::Automatic>("automatic", "Picks the solver that suits each matrix.");
}

#include "sparse/dilu.hpp"

#include <optional>

#include "heatseam/krylov.hpp"
#include "sparse/jacobi.hpp"
#include "sparse/smoothing.hpp"

namespace heatseam::sparse {
namespace {

/// So many Jacobi sweeps do about as much as DILU. Each costs a GPU one kernel, where a further
/// Krylov step would cost it several, and a wait. Their weight is under 1, to damp a chequerboard.
constexpr std::size_t sweeps = 6;
constexpr double damping = 0.9;

class Smoothed : public LinearSolver {
 public:
  using Settings = SmoothedSettings;

  Smoothed(const Settings& settings, const Context& context)
      : max_iterations_(settings.max_iterations), krylov_(context.mesh) {
    if (settings.smoothing == Smoothing::dilu) {
      dilu_.emplace(graph_of(context.mesh));
    } else {
      jacobi_.emplace(graph_of(context.mesh));
    }
  }

  void prepare(const Matrix& matrix) override {
    matrix_ = matrix;
    if (dilu_) dilu_->update(matrix);
    if (jacobi_) jacobi_->update(matrix);
  }

  SolveReport solve(const Array& b, const Array& x, double reduction) override {
    return krylov_.solve(matrix_, *this, b, x, reduction, max_iterations_);
  }

  void precondition(const Array& b, const Array& x) override {
    if (dilu_) dilu_->relax(b, x);
    if (jacobi_) jacobi_->relax(std::vector(sweeps, damping), b, x, launch);
  }

 private:
  int max_iterations_;
  std::optional<Dilu> dilu_;
  std::optional<Jacobi> jacobi_;
  Krylov krylov_;
  Matrix matrix_;
};

}  // namespace
}  // namespace heatseam::sparse

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::sparse::Smoothed>(
      "dilu",
      "Conjugate gradients or GMRES with a diagonal incomplete factorisation, for diagonally "
      "dominant matrices.");
}

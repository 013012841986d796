#include "heatseam/krylov.hpp"
#include "hierarchy.hpp"

namespace heatseam::sparse {
namespace {

class Aggregation : public LinearSolver {
 public:
  using Settings = SmoothedSettings;

  Aggregation(const Settings& settings, const Context& context)
      : max_iterations_(settings.max_iterations),
        changes_often_(context.changes_often),
        hierarchy_(context.mesh, settings.smoothing),
        krylov_(context.mesh) {}

  void prepare(const Matrix& matrix) override {
    matrix_ = matrix;
    // A matrix that changes often changes ever less, as a flow settles.
    const bool regroup = !changes_often_ || ++matrices_ == next_regrouping_;
    if (regroup && changes_often_) next_regrouping_ += std::min<GlobalIndex>(7 * matrices_, 200);
    hierarchy_.update(matrix, regroup);
  }

  SolveReport solve(const Array& b, const Array& x, double reduction) override {
    return krylov_.solve(matrix_, *this, b, x, reduction, max_iterations_);
  }

  void precondition(const Array& b, const Array& x) override { hierarchy_.apply(b, x); }

 private:
  int max_iterations_;
  bool changes_often_;
  GlobalIndex matrices_ = 0, next_regrouping_ = 1;
  Hierarchy hierarchy_;
  Krylov krylov_;
  Matrix matrix_;
};

}  // namespace
}  // namespace heatseam::sparse

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::sparse::Aggregation>(
      "aggregation",
      "Algebraic multigrid by pairwise aggregation, inside conjugate gradients or GMRES. It suits "
      "any mesh, size and number of ranks.");
}

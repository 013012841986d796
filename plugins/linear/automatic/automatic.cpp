#include <map>

#include "heatseam/linear_solver.hpp"
#include "survey.hpp"

namespace heatseam::automatic {
namespace {

/// Diagonalising an axis costs its length for each cell, and its cube to set up.
constexpr Index longest_diagonalised_axis = 1500;

bool is_diagonalisable(const Mesh& mesh) {
  if (!mesh.box) return false;
  int long_axes = 0;
  for (int axis = 0; axis < mesh.dimension; ++axis) {
    if (mesh.box->edges[axis].size() <= longest_diagonalised_axis) continue;
    // On several ranks only the last axis can be left tridiagonal.
    long_axes += mesh.communicator.size() == 1 || axis + 1 == mesh.dimension ? 1 : 2;
  }
  return long_axes <= 1;
}

class Automatic : public LinearSolver {
 public:
  using Settings = NoSettings;

  Automatic(const Settings& /*settings*/, const Context& context)
      : context_(context), diagonalisable_(is_diagonalisable(context.mesh)) {}

  void prepare(const Matrix& matrix) override {
    matrix_ = matrix;
    ++matrices_;
    const bool was_exact = chosen_ != nullptr && chosen_->is_exact();
    if (context_.changes_often && matrices_ < next_choice_) {
      chosen_->prepare(matrix);
      if (chosen_->is_exact() == was_exact) return;
    }
    choose();
    next_choice_ = matrices_ + std::min<GlobalIndex>(3 * matrices_, 200);
  }

  SolveReport solve(const Array& b, const Array& x, double reduction) override {
    return chosen_->solve(b, x, reduction);
  }

  void precondition(const Array& b, const Array& x) override { chosen_->precondition(b, x); }

  bool is_exact() const override { return chosen_->is_exact(); }

 private:
  /// Makes the named solver the chosen one, and prepares it.
  LinearSolver& use(const std::string& name) {
    std::unique_ptr<LinearSolver>& solver = solvers_[name];
    if (!solver) solver = context_.registry.find<LinearSolver>(name)(context_);
    chosen_ = solver.get();
    chosen_->prepare(matrix_);
    return *chosen_;
  }

  void choose() {
    if (diagonalisable_ && use("separable").is_exact()) return;
    if (is_dominant(context_.mesh, matrix_)) {
      use("dilu");
    } else if (factorising_pays()) {
      use("multifrontal");
    } else {
      use("aggregation");
    }
  }

  bool factorising_pays() const {
    const Mesh& mesh = context_.mesh;
    return mesh.communicator.size() == 1 && !context_.changes_often &&
           mesh.cells <= (mesh.dimension == 2 ? 200000 : 5000);
  }

  Context context_;
  bool diagonalisable_;
  Matrix matrix_;
  std::map<std::string, std::unique_ptr<LinearSolver>> solvers_;
  LinearSolver* chosen_ = nullptr;
  GlobalIndex matrices_ = 0, next_choice_ = 1;
};

}  // namespace
}  // namespace heatseam::automatic

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::automatic::Automatic>("automatic",
                                               "Picks the solver that suits each matrix.");
}

#include <algorithm>
#include <cmath>
#include <map>

#include "survey.hpp"

namespace heatseam::automatic {
namespace {

const std::string separable = "separable", dilu = "dilu", multifrontal = "multifrontal",
                  aggregation = "aggregation";

/// Every choice follows from counts and never from times, so that a run repeats.
class Automatic : public LinearSolver {
 public:
  using Settings = NoSettings;

  Automatic(const Settings& /*settings*/, const Context& context)
      : context_(context), mesh_(context.mesh) {}

  void prepare(const Matrix& matrix) override {
    const bool keep_factors = factors_paid();
    matrix_ = matrix;
    ++revision_;
    uses_ = cycles_ = 0;
    if (!context_.changes_often || revision_ >= next_choice_ || !choice_holds()) {
      choice_ = choose();
      // A matrix that changes often changes ever less, as a flow settles.
      next_choice_ = revision_ + std::min<GlobalIndex>(7 * revision_, 200);
    }
    active_ = &prepared(choice_ == aggregation && keep_factors ? multifrontal : choice_);
  }

  SolveReport solve(const Array& b, const Array& x, double reduction) override {
    begin_use();
    SolveReport report = active_->solve(b, x, reduction);
    end_use(report.iterations);
    // No iteration is made on a right-hand side that is not finite, and no solver would help.
    for (const std::string& sturdier : {aggregation, multifrontal}) {
      if (report.converged || report.iterations == 0) break;
      next_choice_ = 0;
      if (active_ == solvers_[sturdier].solver.get()) continue;
      if (sturdier == multifrontal && !is_factorisable(mesh_)) continue;
      report = prepared(sturdier).solve(b, x, reduction);
    }
    return report;
  }

  void precondition(const Array& b, const Array& x) override {
    begin_use();
    active_->precondition(b, x);
    end_use(1);
  }

  bool is_exact() const override { return active_->is_exact(); }

 private:
  struct Candidate {
    std::unique_ptr<LinearSolver> solver;
    GlobalIndex revision = 0;  ///< Of the matrix that it was last given.
  };

  LinearSolver& prepared(const std::string& name) {
    Candidate& candidate = solvers_[name];
    if (!candidate.solver) candidate.solver = context_.registry.find<LinearSolver>(name)(context_);
    if (candidate.revision != revision_) candidate.solver->prepare(matrix_);
    candidate.revision = revision_;
    return *candidate.solver;
  }

  std::string choose() {
    const bool on_box = is_diagonalisable(mesh_);
    was_separable_ = on_box && prepared(separable).is_exact();
    if (was_separable_) return separable;
    // A solve with the factors costs about four steps of DILU.
    if (!context_.changes_often && is_factorisable(mesh_)) {
      return is_dominant(mesh_, matrix_, 0.3) ? dilu : multifrontal;
    }
    if (is_dominant(mesh_, matrix_, 0.015)) return dilu;
    if (on_box && preconditions_well(mesh_, matrix_, prepared(separable))) return separable;
    solvers_.erase(separable);
    return aggregation;
  }

  bool choice_holds() {
    if (matrix_.singular && choice_ == dilu) return false;
    return !was_separable_ || prepared(separable).is_exact();
  }

  /// In multigrid cycles. It grows as the root of the cells in 2D, and as the cells in 3D.
  double cost_of_factorising() const {
    const double size = mesh_.dimension == 2 ? std::sqrt(mesh_.cells / 16000.0) : mesh_.cells / 3e3;
    return (matrix_.symmetric ? 12 : 24) * std::max(size, 1.0);
  }

  /// Once multigrid has spent on one matrix what factorising it would cost, it is factorised.
  void begin_use() {
    ++uses_;
    if (context_.changes_often && cycles_ >= cost_of_factorising() && is_factorisable(mesh_)) {
      active_ = &prepared(multifrontal);
    }
  }

  void end_use(int iterations) {
    if (active_ != solvers_[aggregation].solver.get()) {
      if (choice_ != aggregation && iterations > 60) next_choice_ = 0;
      return;
    }
    cycles_ += iterations;
    cycles_per_use_ = cycles_ / uses_;
  }

  /// Whether the matrix was used so often that the next had best be factorised at once. A solve
  /// with the factors costs one cycle, and is worth half a cycle more than multigrid's for being
  /// exact.
  bool factors_paid() const {
    return context_.changes_often && is_factorisable(mesh_) &&
           uses_ * (cycles_per_use_ - 0.5) >= cost_of_factorising();
  }

  Context context_;
  const Mesh& mesh_;
  Matrix matrix_;
  std::map<std::string, Candidate> solvers_;
  std::string choice_;
  LinearSolver* active_ = nullptr;
  bool was_separable_ = false;
  GlobalIndex revision_ = 0, next_choice_ = 0;
  double uses_ = 0, cycles_ = 0, cycles_per_use_ = 0;  ///< The first two count for one matrix.
};

}  // namespace
}  // namespace heatseam::automatic

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::automatic::Automatic>("automatic",
                                               "Picks the solver that suits each matrix.");
}

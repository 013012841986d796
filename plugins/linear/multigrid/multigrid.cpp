#include <cmath>

#include "hierarchy.hpp"
#include "tpetra/belos_solver.hpp"
#include "tpetra/relaxation.hpp"

namespace heatseam::tpetra {
namespace {

/// The levels of a matrix that changes often are kept until it has drifted by the first, or until
/// its drift times the cycles since is the second, by when stale levels have cost about as much as
/// new ones. They keep their transfers until it has changed by the third, as a factor.
constexpr double most_drift = 1, cycles_to_renew = 10, most_change = 10;

class MueLuSolver : public BelosSolver {
 public:
  struct Settings : BelosSolver::Settings {
    std::string smoother;
    int sweeps;
    double threshold;

    explicit Settings(Parameters& parameters)
        : BelosSolver::Settings(parameters),
          smoother(parameters.choice(
              "smoother", {"automatic", "gauss-seidel", "coloured", "chebyshev"},
              "`chebyshev` and `coloured`, which is Gauss-Seidel on rows side by side, suit "
              "threads "
              "and GPUs. `chebyshev` gives way to Gauss-Seidel if a matrix is not symmetric. "
              "`automatic` takes it on threads and GPUs, and `gauss-seidel` on one thread.")),
          sweeps(parameters.integer("sweeps", 1, Range::between(1, 10),
                                    "Symmetric sweeps, or half the polynomial's degree.")),
          threshold(parameters.number(
              "threshold", 0.02, Range::between(0, 1),
              "Entries below this share of the diagonal do not bind cells together.")) {}
  };

  MueLuSolver(const Settings& settings, const Context& context)
      : BelosSolver(settings, context),
        settings_(settings),
        ranks_(context.mesh.communicator),
        pieces_(context.mesh.pieces),
        changes_often_(context.changes_often),
        frozen_(conversion().matrix()) {}

 private:
  Teuchos::ParameterList options(bool symmetric) const {
    const std::string& smoother = settings_.smoother;
    const bool parallel = smoother != "gauss-seidel" && needs_parallel_sweeps();
    const bool coloured = smoother == "coloured" || parallel;
    Teuchos::ParameterList options;
    options.set("verbosity", "none");
    options.set("multigrid algorithm", symmetric ? "sa" : "unsmoothed");
    options.set("aggregation: drop tol", settings_.threshold);
    options.set("reuse: type", changes_often_ ? "RP" : "none");
    if (symmetric && (smoother == "chebyshev" || (smoother == "automatic" && parallel))) {
      options.set("smoother: type", "CHEBYSHEV");
      // With Ifpack2's own estimate, the polynomial may amplify the modes of a few odd rows.
      options.sublist("smoother: params")
          .set("chebyshev: degree", 2 * settings_.sweeps)
          .set("chebyshev: eigenvalue max iterations", 30)
          .set("chebyshev: boost factor", 1.2);
    } else {
      options.set("smoother: type", "RELAXATION");
      options.set("smoother: params", gauss_seidel(coloured, settings_.sweeps));
    }
    // Groups do not span ranks, so the last level has a row or two for each. More rows than that
    // cost a rank's product with the inverse as much as another level would.
    const int ranks = ranks_.size();
    options.set("coarse: max size",
                std::max(2 * ranks, std::min(static_cast<int>(200 * std::sqrt(ranks)), 1500)));
    // MueLu's own choice would be KLU2, which gathers, and is wrong on several ranks.
    options.set("coarse: type", "RELAXATION");
    options.set("coarse: params", gauss_seidel(coloured, 4));
    return options;
  }

  Teuchos::RCP<const Operator> preconditioner_for(
      const Matrix& matrix, const Teuchos::RCP<CrsMatrix>& converted) override {
    const bool is_alike = changes_often_ && hierarchy_ && matrix.symmetric == symmetric_ &&
                          matrix.singular == singular_;
    double drift = HUGE_VAL;
    if (is_alike) {
      const Drift parts = conversion().drift(*frozen_, *converted);
      drift = std::max(parts.worst_row, parts.leaks);
      const auto cycles = static_cast<double>(applications() - renewed_at_);
      if (drift < most_drift && drift * cycles < cycles_to_renew) return hierarchy_->cycle();
    }
    renewed_at_ = applications();
    symmetric_ = matrix.symmetric;
    singular_ = matrix.singular;
    conversion().fill(matrix, singular_ ? 1e-13 : 0, *frozen_);
    drift_since_built_ += std::log1p(drift);
    if (drift_since_built_ < std::log(most_change)) {
      hierarchy_->renew();
    } else {
      hierarchy_.emplace(frozen_, options(symmetric_), ranks_, singular_ ? pieces_ : 0);
      drift_since_built_ = 0;
    }
    return hierarchy_->cycle();
  }

  Settings settings_;
  Communicator ranks_;
  Index pieces_;
  bool changes_often_, symmetric_ = false, singular_ = false;
  Teuchos::RCP<CrsMatrix> frozen_;  ///< The matrix as the levels know it.
  std::optional<Hierarchy> hierarchy_;
  GlobalIndex renewed_at_ = 0;
  double drift_since_built_ = 0;
};

}  // namespace
}  // namespace heatseam::tpetra

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::tpetra::MueLuSolver>(
      "multigrid", "Belos' conjugate gradients or GMRES, with MueLu's algebraic multigrid.");
}

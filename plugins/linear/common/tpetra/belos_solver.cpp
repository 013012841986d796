#include "tpetra/belos_solver.hpp"

#include <BelosBlockCGSolMgr.hpp>
#include <BelosBlockGmresSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>
#include <Tpetra_CrsMatrix.hpp>

namespace heatseam::tpetra {
namespace {

/// Belos allocates and clears GMRES' whole basis for each solve, and most solves need only a few
/// steps. So the first pass is this short, and each further one is longer by the factor.
constexpr int first_pass = 3, growth = 4;

/// Belos' conjugate gradients precondition once more than they use, which a loose solve would feel.
constexpr double loosest_for_conjugate_gradients = 1e-3;

double norm(const Vector& vector) {
  double value = 0;
  vector.norm2(Teuchos::ArrayView<double>(&value, 1));
  return value;
}

}  // namespace

class BelosSolver::Methods {
 public:
  struct Pass {
    int steps;
    bool converged;
  };

  explicit Methods(const BelosSolver& solver)
      : solver_(solver),
        problem_(Teuchos::rcp(new Problem(solver.matrix_, solver.x_, solver.b_))) {}

  /// Improves x until `residual`, which must be its own, has fallen by the factor `reduction`.
  Pass iterate(bool by_gmres, const Teuchos::RCP<Vector>& residual, double reduction, int steps) {
    problem_->setRightPrec(solver_.preconditioner_);
    problem_->setInitResVec(residual);
    problem_->setProblem();
    const auto options = Teuchos::parameterList();
    options->set("Convergence Tolerance", reduction);
    options->set("Maximum Iterations", steps);
    if (by_gmres) {
      // Belos' own restarts would stop at a limit of their own, whatever the iterations.
      options->set("Maximum Restarts", 0);
      options->set("Num Blocks", steps);
      options->set("Flexible Gmres", true);
      options->set("Orthogonalization", "DGKS");
    } else {
      options->set("Use Single Reduction", true);
      options->set("Fold Convergence Detection Into Allreduce", true);
    }
    options->set("Output Stream", silence_);
    Manager& manager = by_gmres ? static_cast<Manager&>(gmres_) : conjugate_gradients_;
    manager.setProblem(problem_);
    manager.setParameters(options);
    try {
      const bool converged = manager.solve() == Belos::Converged;
      return {std::max(manager.getNumIters(), 1), converged};
    } catch (const std::logic_error&) {
      return {1, false};  // A breakdown, which shows in the residual.
    }
  }

 private:
  using Problem = Belos::LinearProblem<double, Vector, Operator>;
  using Manager = Belos::SolverManager<double, Vector, Operator>;

  const BelosSolver& solver_;
  Teuchos::RCP<Problem> problem_;
  Teuchos::RCP<std::ostream> silence_ = Teuchos::rcp(new Teuchos::oblackholestream);
  Belos::BlockCGSolMgr<double, Vector, Operator> conjugate_gradients_;
  Belos::BlockGmresSolMgr<double, Vector, Operator> gmres_;
};

BelosSolver::Settings::Settings(Parameters& parameters)
    : max_iterations(parameters.integer("max_iterations", 1000, Range::at_least(1),
                                        "The most Krylov iterations in one solve.")),
      restart(parameters.integer("restart", 50, Range::between(1, 1000),
                                 "The most iterations before GMRES restarts.")) {}

BelosSolver::BelosSolver(const Settings& settings, const Context& context)
    : settings_(settings),
      rows_(context.mesh.global_cells),
      conversion_(Conversion::of(context.mesh)),
      matrix_(conversion_->matrix()),
      b_(conversion_->vector()),
      x_(conversion_->vector()),
      residual_(conversion_->vector()),
      methods_(std::make_unique<Methods>(*this)) {}

BelosSolver::~BelosSolver() = default;

void BelosSolver::prepare(const Matrix& matrix) {
  conversion_->fill(matrix, 0, *matrix_);
  symmetric_ = matrix.symmetric;
  preconditioner_ = preconditioner_for(matrix, matrix_);
}

SolveReport BelosSolver::solve(const Array& b, const Array& x, double reduction) {
  copy(b, *b_);
  const double first = norm(*b_);
  if (first == 0 || !std::isfinite(first)) {
    x_->putScalar(first - first);
    copy(*x_, x);
    return {0, first == 0};
  }
  x_->putScalar(0);
  const auto longest = static_cast<int>(std::min<GlobalIndex>(rows_, settings_.restart));
  bool by_gmres = !symmetric_ || reduction > loosest_for_conjugate_gradients;
  bool suits_conjugate_gradients = symmetric_;
  int length = std::min(first_pass, longest);
  SolveReport report{0, false};
  for (double left = first; !report.converged && report.iterations < settings_.max_iterations;) {
    const int allowed = settings_.max_iterations - report.iterations;
    const Methods::Pass pass =
        methods_->iterate(by_gmres, report.iterations == 0 ? b_ : residual_,
                          reduction * first / left, by_gmres ? std::min(length, allowed) : allowed);
    report.iterations += pass.steps;
    // Belos goes by a recurrence, which in a long solve can drift far from the true residual.
    report.converged = pass.converged && reduction > 1e-3 && pass.steps <= first_pass;
    if (report.converged) break;
    matrix_->apply(*x_, *residual_);
    residual_->update(1, *b_, -1);
    const double before = std::exchange(left, norm(*residual_));
    report.converged = left <= (1.01 * reduction + 1e-10) * first;
    const bool stalled = by_gmres && length == longest && left > 0.999 * before;
    if (stalled || !std::isfinite(left)) break;
    // Conjugate gradients get one pass. They break down if the preconditioner is not definite.
    suits_conjugate_gradients = suits_conjugate_gradients && by_gmres;
    by_gmres = !suits_conjugate_gradients;
    length = std::min(growth * length, longest);
  }
  applications_ += report.iterations;
  copy(*x_, x);
  return report;
}

void BelosSolver::precondition(const Array& b, const Array& x) {
  copy(b, *b_);
  preconditioner_->apply(*b_, *x_);
  ++applications_;
  copy(*x_, x);
}

}  // namespace heatseam::tpetra

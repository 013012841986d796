#include "tpetra/belos_solver.hpp"

#include <BelosPseudoBlockCGSolMgr.hpp>
#include <BelosPseudoBlockGmresSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>
#include <Tpetra_CrsMatrix.hpp>

namespace heatseam::tpetra {
namespace {

using Problem = Belos::LinearProblem<double, Vector, Operator>;
using ConjugateGradients = Belos::PseudoBlockCGSolMgr<double, Vector, Operator>;
using Gmres = Belos::PseudoBlockGmresSolMgr<double, Vector, Operator>;

double norm(const Vector& vector) {
  double value = 0;
  vector.norm2(Teuchos::ArrayView<double>(&value, 1));
  return value;
}

template <class Method>
int iterate(const Teuchos::RCP<Problem>& problem, const Teuchos::ParameterList& options) {
  Method method(problem, Teuchos::rcp(new Teuchos::ParameterList(options)));
  try {
    method.solve();
  } catch (const Belos::BelosError&) {
    return 0;  // A breakdown, which the caller sees in the residual.
  }
  return method.getNumIters();
}

}  // namespace

BelosSolver::Settings::Settings(Parameters& parameters)
    : max_iterations(parameters.integer("max_iterations", 1000, Range::at_least(1),
                                        "The most Krylov iterations in one solve.")),
      restart(parameters.integer("restart", 50, Range::between(1, 1000),
                                 "The iterations after which GMRES restarts.")) {}

BelosSolver::BelosSolver(const Settings& settings, const Context& context)
    : settings_(settings),
      mesh_(context.mesh),
      conversion_(sparse::graph_of(context.mesh)),
      b_(conversion_.vector()),
      x_(conversion_.vector()),
      residual_(conversion_.vector()) {}

void BelosSolver::prepare(const Matrix& matrix) {
  sparse::HostMatrix values;
  values.download(matrix, mesh_.cells, mesh_.inner_faces);
  Teuchos::RCP<CrsMatrix> converted = conversion_.matrix(values);
  matrix_ = converted;
  symmetric_ = matrix.symmetric;
  if (matrix.singular) {
    // The preconditioner gets a slightly definite matrix, or it might divide by round-off.
    for (double& diagonal : values.diagonal) diagonal = diagonal > 0 ? diagonal * (1 + 1e-9) : 1;
    converted = conversion_.matrix(values);
  }
  preconditioner_ = make_preconditioner(converted, symmetric_);
}

SolveReport BelosSolver::solve(const Array& b, const Array& x, double reduction) {
  copy(b, *b_);
  const double first = norm(*b_);
  if (first == 0 || !std::isfinite(first)) {
    copy(*b_, x);
    return {0, first == 0};
  }
  x_->putScalar(0);
  const auto problem = Teuchos::rcp(new Problem(matrix_, x_, b_));
  problem->setRightPrec(preconditioner_);
  problem->setProblem();
  Teuchos::ParameterList options;
  options.set("Convergence Tolerance", reduction);
  options.set("Maximum Iterations", settings_.max_iterations);
  const auto rows = static_cast<int>(std::min<GlobalIndex>(mesh_.global_cells, settings_.restart));
  if (!symmetric_) options.set("Num Blocks", rows);
  const int iterations =
      symmetric_ ? iterate<ConjugateGradients>(problem, options) : iterate<Gmres>(problem, options);
  copy(*x_, x);

  // Belos goes by a recurrence, which can drift far from the true residual.
  matrix_->apply(*x_, *residual_);
  residual_->update(1, *b_, -1);
  return {iterations, norm(*residual_) <= (1.01 * reduction + 1e-10) * first};
}

void BelosSolver::precondition(const Array& b, const Array& x) {
  copy(b, *b_);
  x_->putScalar(0);
  preconditioner_->apply(*b_, *x_);
  copy(*x_, x);
}

}  // namespace heatseam::tpetra

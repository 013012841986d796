#include <Amesos2.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_MultiVector.hpp>

#include "sparse/direct_solver.hpp"
#include "sparse/gather.hpp"
#include "tpetra/conversion.hpp"

namespace heatseam::tpetra {
namespace {

/// Amesos2's KLU2 gives wrong answers, with no error, on several ranks and for a transpose. So it
/// sees only a matrix that has been gathered, on a communicator of one rank.
class Klu {
 public:
  explicit Klu(const sparse::Graph& graph)
      : gather_(graph),
        conversion_(gather_.whole()),
        matrix_(conversion_.matrix()),
        b_(conversion_.vector()),
        x_(conversion_.vector()) {}

  /// As sparse::Factors::factorise.
  bool factorise(const Matrix& matrix) {
    sparse::HostMatrix values = gather_.collect(matrix);
    if (gather_.whole().rows == 0) return true;
    // A consistent right-hand side sends nothing through the one leak that this gives each piece.
    const std::vector<Index> floating = sparse::floating_pieces(gather_.whole(), values);
    for (const Index row : floating) {
      values.diagonal[row] = values.diagonal[row] > 0 ? 2 * values.diagonal[row] : 1;
    }
    Matrix whole;
    whole.diagonal = to_device("diagonal", values.diagonal);
    whole.upper = to_device("upper", values.upper);
    whole.lower = values.symmetric ? whole.upper : to_device("lower", values.lower);
    conversion_.fill(whole, 0, *matrix_);
    solver_ = Amesos2::create<CrsMatrix, Vector>("KLU2", matrix_, x_, b_);
    try {
      solver_->symbolicFactorization().numericFactorization();
    } catch (const std::runtime_error&) {
      solver_.reset();  // A zero pivot.
    }
    return !solver_.is_null() && (floating.empty() || matrix.singular);
  }

  void solve(const Array& b, const Array& x) {
    gather_.solve(b, x, [this](std::vector<double>& values) {
      if (solver_.is_null()) return;
      std::copy(values.begin(), values.end(), b_->get1dViewNonConst().begin());
      solver_->solve();
      std::copy_n(x_->get1dView().begin(), values.size(), values.begin());
    });
  }

 private:
  sparse::Gather gather_;
  Conversion conversion_;
  Teuchos::RCP<CrsMatrix> matrix_;
  Teuchos::RCP<Vector> b_, x_;
  Teuchos::RCP<Amesos2::Solver<CrsMatrix, Vector>> solver_;
};

}  // namespace
}  // namespace heatseam::tpetra

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::sparse::DirectSolver<heatseam::tpetra::Klu>>(
      "direct", "Amesos2's KLU2 on the first rank: sparse LU factorisation with pivoting.");
}

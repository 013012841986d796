#pragma once

#include "tpetra/conversion.hpp"

namespace heatseam::tpetra {

/// Belos' conjugate gradients for a symmetric matrix and its GMRES for any other, round a
/// preconditioner that a derived class makes.
class BelosSolver : public LinearSolver {
 public:
  struct Settings {
    int max_iterations, restart;

    explicit Settings(Parameters& parameters);
  };

  BelosSolver(const Settings& settings, const Context& context);

  void prepare(const Matrix& matrix) override;
  SolveReport solve(const Array& b, const Array& x, double reduction) override;
  void precondition(const Array& b, const Array& x) override;

 private:
  virtual Teuchos::RCP<Operator> make_preconditioner(const Teuchos::RCP<CrsMatrix>& matrix,
                                                     bool symmetric) const = 0;

  Settings settings_;
  const Mesh& mesh_;
  Conversion conversion_;
  bool symmetric_ = false;
  Teuchos::RCP<const Operator> matrix_, preconditioner_;
  Teuchos::RCP<Vector> b_, x_, residual_;
};

}  // namespace heatseam::tpetra

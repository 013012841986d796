#pragma once

#include "tpetra/conversion.hpp"

namespace heatseam::tpetra {

/// Belos' conjugate gradients or flexible GMRES, round a preconditioner that a derived class makes.
class BelosSolver : public LinearSolver {
 public:
  struct Settings {
    int max_iterations, restart;

    explicit Settings(Parameters& parameters);
  };

  BelosSolver(const Settings& settings, const Context& context);
  ~BelosSolver() override;

  void prepare(const Matrix& matrix) override;
  SolveReport solve(const Array& b, const Array& x, double reduction) override;
  void precondition(const Array& b, const Array& x) override;

 protected:
  const Conversion& conversion() const { return *conversion_; }
  /// How often the preconditioners have been applied.
  GlobalIndex applications() const { return applications_; }

 private:
  /// `converted` is the same object each time, with the values of `matrix`.
  virtual Teuchos::RCP<const Operator> preconditioner_for(
      const Matrix& matrix, const Teuchos::RCP<CrsMatrix>& converted) = 0;

  class Methods;

  Settings settings_;
  GlobalIndex rows_, applications_ = 0;
  std::shared_ptr<const Conversion> conversion_;
  bool symmetric_ = false;
  Teuchos::RCP<CrsMatrix> matrix_;
  Teuchos::RCP<const Operator> preconditioner_;
  Teuchos::RCP<Vector> b_, x_, residual_;
  std::unique_ptr<Methods> methods_;
};

}  // namespace heatseam::tpetra

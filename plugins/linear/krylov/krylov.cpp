#include <Ifpack2_Factory.hpp>

#include "tpetra/belos_solver.hpp"
#include "tpetra/relaxation.hpp"

namespace heatseam::tpetra {
namespace {

class Ifpack2Solver : public BelosSolver {
 public:
  struct Settings : BelosSolver::Settings {
    std::string preconditioner;
    int fill;

    explicit Settings(Parameters& parameters)
        : BelosSolver::Settings(parameters),
          preconditioner(parameters.choice(
              "preconditioner", {"automatic", "ilu", "gauss-seidel", "coloured", "jacobi"},
              "It acts within each rank. `coloured` is Gauss-Seidel for threads and GPUs. "
              "`automatic` takes that there, `gauss-seidel` on one thread, and `ilu` if there is "
              "`fill`.")),
          fill(parameters.integer("fill", 0, Range::between(0, 10),
                                  "The level of fill of `ilu`.")) {}
  };

  Ifpack2Solver(const Settings& settings, const Context& context)
      : BelosSolver(settings, context), name_(settings.preconditioner), fill_(settings.fill) {
    if (name_ != "automatic") return;
    name_ = fill_ > 0 ? "ilu" : needs_parallel_sweeps() ? "coloured" : "gauss-seidel";
  }

 private:
  Teuchos::ParameterList options() const {
    Teuchos::ParameterList options;
    if (name_ == "ilu") return options.set("fact: iluk level-of-fill", fill_);
    if (name_ == "jacobi") return options.set("relaxation: type", "Jacobi");
    return gauss_seidel(name_ == "coloured", 1);
  }

  Teuchos::RCP<const Operator> preconditioner_for(
      const Matrix& matrix, const Teuchos::RCP<CrsMatrix>& converted) override {
    if (matrix.singular) {
      if (definite_.is_null()) definite_ = conversion().matrix();
      conversion().fill(matrix, 1e-9, *definite_);
    }
    const Teuchos::RCP<const Tpetra::RowMatrix<double>> rows =
        matrix.singular ? definite_ : converted;
    if (preconditioner_.is_null() || preconditioner_->getMatrix() != rows) {
      preconditioner_ = Ifpack2::Factory::create(name_ == "ilu" ? "RILUK" : "RELAXATION", rows);
      preconditioner_->setParameters(options());
      preconditioner_->initialize();
    }
    preconditioner_->compute();
    return preconditioner_;
  }

  std::string name_;
  int fill_;
  Teuchos::RCP<CrsMatrix> definite_;
  Teuchos::RCP<Ifpack2::Preconditioner<double>> preconditioner_;
};

}  // namespace
}  // namespace heatseam::tpetra

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::tpetra::Ifpack2Solver>(
      "krylov", "Belos' conjugate gradients or GMRES, with a preconditioner from Ifpack2.");
}

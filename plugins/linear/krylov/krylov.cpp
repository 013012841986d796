#include <Ifpack2_Factory.hpp>

#include "tpetra/belos_solver.hpp"

namespace heatseam::tpetra {
namespace {

class Ifpack2Solver : public BelosSolver {
 public:
  struct Settings : BelosSolver::Settings {
    std::string preconditioner;
    int fill;

    explicit Settings(Parameters& parameters)
        : BelosSolver::Settings(parameters),
          preconditioner(parameters.choice("preconditioner", {"ilu", "gauss-seidel", "jacobi"},
                                           "It acts within each rank.")),
          fill(parameters.integer("fill", 0, Range::between(0, 10),
                                  "The level of fill of `ilu`.")) {}
  };

  Ifpack2Solver(const Settings& settings, const Context& context)
      : BelosSolver(settings, context), settings_(settings) {}

 private:
  Teuchos::RCP<Operator> make_preconditioner(const Teuchos::RCP<CrsMatrix>& matrix,
                                             bool /*symmetric*/) const override {
    const bool ilu = settings_.preconditioner == "ilu";
    Teuchos::ParameterList options;
    if (ilu) {
      options.set("fact: iluk level-of-fill", settings_.fill);
    } else {
      options.set("relaxation: type",
                  settings_.preconditioner == "jacobi" ? "Jacobi" : "Symmetric Gauss-Seidel");
    }
    const Teuchos::RCP<const Tpetra::RowMatrix<double>> rows = matrix;
    const auto preconditioner = Ifpack2::Factory::create(ilu ? "RILUK" : "RELAXATION", rows);
    preconditioner->setParameters(options);
    preconditioner->initialize();
    preconditioner->compute();
    return preconditioner;
  }

  Settings settings_;
};

}  // namespace
}  // namespace heatseam::tpetra

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::tpetra::Ifpack2Solver>(
      "krylov", "Belos' conjugate gradients or GMRES, with a preconditioner from Ifpack2.");
}

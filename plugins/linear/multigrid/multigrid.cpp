#include <MueLu_CreateTpetraPreconditioner.hpp>

#include "tpetra/belos_solver.hpp"

namespace heatseam::tpetra {
namespace {

void use_gauss_seidel(Teuchos::ParameterList& options, const std::string& part, int sweeps) {
  options.set(part + ": type", "RELAXATION");
  Teuchos::ParameterList& relaxation = options.sublist(part + ": params");
  relaxation.set("relaxation: type", "Symmetric Gauss-Seidel");
  relaxation.set("relaxation: sweeps", sweeps);
}

class MueLuSolver : public BelosSolver {
 public:
  struct Settings : BelosSolver::Settings {
    std::string smoother;
    int sweeps;
    double threshold;

    explicit Settings(Parameters& parameters)
        : BelosSolver::Settings(parameters),
          smoother(parameters.choice(
              "smoother", {"gauss-seidel", "chebyshev"},
              "`chebyshev` suits a GPU. Matrices that are not symmetric get Gauss-Seidel.")),
          sweeps(parameters.integer("sweeps", 1, Range::between(1, 10),
                                    "Symmetric sweeps, or half the polynomial's degree.")),
          threshold(parameters.number(
              "threshold", 0.02, Range::between(0, 1),
              "Entries below this share of the diagonal do not bind cells together.")) {}
  };

  MueLuSolver(const Settings& settings, const Context& context)
      : BelosSolver(settings, context), settings_(settings) {}

 private:
  Teuchos::RCP<Operator> make_preconditioner(const Teuchos::RCP<CrsMatrix>& matrix,
                                             bool symmetric) const override {
    Teuchos::ParameterList options;
    options.set("verbosity", "none");
    options.set("multigrid algorithm", symmetric ? "sa" : "unsmoothed");
    options.set("aggregation: drop tol", settings_.threshold);
    if (symmetric && settings_.smoother == "chebyshev") {
      options.set("smoother: type", "CHEBYSHEV");
      options.sublist("smoother: params").set("chebyshev: degree", 2 * settings_.sweeps);
    } else {
      use_gauss_seidel(options, "smoother", settings_.sweeps);
    }
    // MueLu's own choice for the coarsest level is KLU2, which is wrong on several ranks.
    options.set("coarse: max size", 50);
    use_gauss_seidel(options, "coarse", 10);
    return MueLu::CreateTpetraPreconditioner(Teuchos::RCP<Operator>(matrix), options);
  }

  Settings settings_;
};

}  // namespace
}  // namespace heatseam::tpetra

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::tpetra::MueLuSolver>(
      "multigrid", "Belos' conjugate gradients or GMRES, with MueLu's algebraic multigrid.");
}

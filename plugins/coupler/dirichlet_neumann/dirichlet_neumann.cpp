#include <optional>

#include "heatseam/coupling/responses.hpp"
#include "heatseam/coupling/sweep.hpp"
#include "heatseam/error.hpp"

namespace heatseam {
namespace {

/// One side takes a temperature, and hands its flux to the other, whose temperature is the next.
class DirichletNeumann : public InterfaceCoupler {
 public:
  struct Settings {
    std::string acceleration;
    std::optional<double> relaxation;
    std::vector<std::string> dirichlet;
    std::string dirichlet_origin;

    explicit Settings(Parameters& parameters)
        : acceleration(parameters.choice(
              "acceleration", {"iqn-ils", "aitken", "none"},
              "How the next temperature is found: by least squares over earlier iterations, by "
              "Aitken's relaxation, or by constant relaxation.")),
          relaxation(parameters.number(
              "relaxation", Range::fraction(),
              "The share of the jump by which the temperature moves, before acceleration. By "
              "default 0.2 with none, and otherwise what suits the two sides.")),
          dirichlet(parameters.texts(
              "dirichlet",
              "The regions that take the temperature; of two that touch, the first listed. By "
              "default the poorer conductor of each interface.")),
          dirichlet_origin(parameters.origin("dirichlet")) {
      if (acceleration == "none" && !relaxation) relaxation = 0.2;
    }
  };

  DirichletNeumann(const Settings& settings, const Context& context)
      : settings_(settings),
        problem_(context.problem),
        sweep_(make_sweep(settings, problem_)),
        quasi_newton_(problem_, reused) {}

  int couple() override {
    InterfaceVector temperature = sweep_.start();
    const InterfaceVector relaxation =
        settings_.relaxation ? problem_.filled(*settings_.relaxation) : sweep_.relaxation();
    // Constant relaxation is slow by nature, and gains nothing from more accurate solves.
    std::optional<double> reduction;
    if (settings_.acceleration == "none") reduction = 1e-2;
    for (int iterations = 0;; ++iterations) {
      const InterfaceVector step = relaxation * sweep_.solve(temperature, reduction);
      if (problem_.converged()) {
        quasi_newton_.finish(temperature, step);
        return iterations;
      }
      if (settings_.acceleration == "iqn-ils") {
        quasi_newton_.step(temperature, step);
      } else if (settings_.acceleration == "aitken") {
        temperature += aitken_factor(step, iterations == 0) * step;
      } else {
        temperature += step;
      }
    }
  }

  void persist(State& state) override { quasi_newton_.persist(state); }

 private:
  static constexpr std::size_t reused = 40;

  static Sweep make_sweep(const Settings& settings, CouplingProblem& problem) {
    try {
      return {problem, Sweep::Control::temperature, settings.dirichlet};
    } catch (const InputError& error) {
      throw InputError(settings.dirichlet_origin + ": " + error.what());
    }
  }

  /// Irons and Tuck's form: the secant method along the last step.
  double aitken_factor(const InterfaceVector& step, bool first) {
    if (first) {
      factor_ = 1;
    } else {
      const InterfaceVector change = step - last_step_;
      const double square = problem_.dot(change, change);
      factor_ = square > 0 ? -factor_ * problem_.dot(last_step_, change) / square : 1;
    }
    last_step_ = step;
    return factor_;
  }

  Settings settings_;
  CouplingProblem& problem_;
  Sweep sweep_;
  QuasiNewton quasi_newton_;
  double factor_ = 1;
  InterfaceVector last_step_;
};

}  // namespace
}  // namespace heatseam

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::DirichletNeumann>(
      "dirichlet-neumann",
      "Passes a temperature to one side and its flux to the other, with constant, Aitken or "
      "IQN-ILS relaxation.");
}

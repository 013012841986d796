#include "heatseam/coupling/responses.hpp"
#include "heatseam/coupling/sweep.hpp"

namespace heatseam {
namespace {

/// Minimises the jump over a growing Krylov space. The poorer conductor's temperature is the
/// control, and its neighbour is under a Robin condition, which bounds the spectrum on any mesh.
class KrylovOptimization : public InterfaceCoupler {
 public:
  struct Settings {
    int recycled;

    explicit Settings(Parameters& parameters)
        : recycled(parameters.integer(
              "recycled", 40, Range::between(0, 1000),
              "The most responses kept from earlier iterations and steps, as a preconditioner.")) {}
  };

  KrylovOptimization(const Settings& settings, const Context& context)
      : problem_(context.problem),
        sweep_(problem_, Sweep::Control::robin),
        krylov_(problem_, settings.recycled) {}

  int couple() override {
    InterfaceVector control = sweep_.start();
    for (int iterations = 0;; ++iterations) {
      const InterfaceVector residual = sweep_.relaxation() * sweep_.solve(control);
      if (problem_.converged()) {
        krylov_.finish(control, residual);
        return iterations;
      }
      krylov_.step(control, residual);
    }
  }

  void persist(State& state) override { krylov_.persist(state); }

 private:
  CouplingProblem& problem_;
  Sweep sweep_;
  QuasiNewton krylov_;
};

}  // namespace
}  // namespace heatseam

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::KrylovOptimization>(
      "krylov-optimization",
      "Minimises the temperature jump without forming the response, under Robin control. Its "
      "iterations do not grow with the number of interface faces.");
}

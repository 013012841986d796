// A linear solver with a fault that no run on Kokkos Serial would show.
#include "heatseam/fv/loops.hpp"
#include "heatseam/linear_solver.hpp"

namespace {

using heatseam::Array;
using heatseam::Index;

/// Takes differences, and adds them up again in a loop whose iterations depend on each other.
void race(const Array& x, Index size) {
  const Array steps("steps", size);
  Kokkos::parallel_for(
      size, KOKKOS_LAMBDA(Index i) { steps(i) = x(i) - (i > 0 ? x(i - 1) : 0); });
  Kokkos::deep_copy(x, 0);
  Kokkos::parallel_for(
      size, KOKKOS_LAMBDA(Index i) { x(i) = steps(i) + (i > 0 ? x(i - 1) : 0); });
}

void stray(const Array& x, Index size) {
  heatseam::fv::for_each(
      "stray", 0, size, KOKKOS_LAMBDA(Index i) { x(i) *= heatseam::fv::on_host ? 1 : 0.9; });
}

class Planted : public heatseam::LinearSolver {
 public:
  struct Settings {
    std::string fault;

    explicit Settings(heatseam::Parameters& parameters)
        : fault(parameters.choice("fault", {"race", "peek", "stray"}, "Which one.")) {}
  };

  Planted(const Settings& settings, const Context& context)
      : fault_(settings.fault),
        cells_(context.mesh.cells),
        sound_(context.registry.find<LinearSolver>("automatic")(context)) {}

  void prepare(const heatseam::Matrix& matrix) override { sound_->prepare(matrix); }

  heatseam::SolveReport solve(const Array& b, const Array& x, double reduction) override {
    heatseam::SolveReport report = sound_->solve(b, x, reduction);
    if (fault_ == "race") race(x, cells_);
    if (fault_ == "stray") stray(x, cells_);
    if (fault_ == "peek" && std::isnan(x(0))) report.converged = false;
    return report;
  }

 private:
  std::string fault_;
  Index cells_;
  std::unique_ptr<LinearSolver> sound_;
};

}  // namespace

HEATSEAM_PLUGIN(registry) { registry.add<Planted>("planted", "Has a fault."); }

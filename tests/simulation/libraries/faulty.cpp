// A linear solver that goes wrong after some solves, on some ranks.
#include <algorithm>
#include <stdexcept>

#include "heatseam/error.hpp"
#include "heatseam/linear_solver.hpp"

namespace {

using namespace heatseam;

class Faulty : public LinearSolver {
 public:
  struct Settings {
    std::string fault;
    int after;
    std::vector<int> ranks;

    explicit Settings(Parameters& parameters)
        : fault(parameters.choice("fault", {"throws", "input", "stalls", "odd", "nan"}, "What.")),
          after(parameters.integer("after", 0, Range::at_least(0), "The solves that succeed.")),
          ranks(parameters.integers("ranks", Range::at_least(0), "Where.")) {}
  };

  Faulty(const Settings& settings, const Context& context)
      : settings_(settings),
        inner_(context.registry.find<LinearSolver>("automatic")(context)),
        chosen_(std::count(settings.ranks.begin(), settings.ranks.end(),
                           context.mesh.communicator.rank()) != 0) {}

  void prepare(const Matrix& matrix) override { inner_->prepare(matrix); }

  SolveReport solve(const Array& b, const Array& x, double reduction) override {
    const SolveReport report = inner_->solve(b, x, reduction);
    // A step that fails is taken again with new solvers, which must not cure it.
    static bool broken = false;
    if (!broken && (!chosen_ || solves_++ < settings_.after)) return report;
    broken = true;
    if (settings_.fault == "throws") throw std::logic_error("planned fault");
    if (settings_.fault == "input") throw InputError("planned fault");
    if (settings_.fault == "stalls") throw ConvergenceError("planned fault");
    if (settings_.fault == "odd") throw SolveReport();
    Kokkos::deep_copy(x, std::nan(""));
    return report;
  }

 private:
  Settings settings_;
  std::unique_ptr<LinearSolver> inner_;
  bool chosen_;
  int solves_ = 0;
};

}  // namespace

HEATSEAM_PLUGIN(registry) { registry.add<Faulty>("faulty", "Goes wrong."); }

#include <algorithm>
#include <fmt/format.h>

#include "heatseam/coupling/flux_optimization.hpp"
#include "heatseam/error.hpp"

namespace heatseam {
namespace {

/// The basis has a function for each face pair.
class Optimization : public FluxOptimization {
 public:
  struct Settings {
    std::string origin;

    explicit Settings(Parameters& parameters) : origin(parameters.origin("type")) {}
  };

  Optimization(const Settings& settings, const Context& context)
      : FluxOptimization(context.problem),
        own_(context.problem.geometry().id),
        all_(context.problem.communicator().all_gather(own_)) {
    std::sort(all_.begin(), all_.end());
    if (all_.size() <= largest_basis) return;
    throw InputError(fmt::format(
        "{}: \"optimization\" solves each region once for each interface face, and takes at most "
        "{} faces, but there are {}. \"krylov-optimization\" gives the same answer.",
        settings.origin, largest_basis, all_.size()));
  }

 private:
  std::size_t basis_size() const override { return all_.size(); }

  InterfaceVector basis_function(std::size_t index) const override {
    InterfaceVector function(own_.size());
    for (std::size_t p = 0; p < own_.size(); ++p) function[p] = own_[p] == all_[index] ? 1 : 0;
    return function;
  }

  std::vector<GlobalIndex> own_, all_;  ///< The ids of the pairs.
};

}  // namespace
}  // namespace heatseam

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::Optimization>(
      "optimization",
      "Finds the flux that minimises the temperature jump, from the response to each interface "
      "face. A linear problem takes one iteration.");
}

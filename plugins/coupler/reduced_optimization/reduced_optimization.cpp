#include <algorithm>
#include <fmt/format.h>

#include "eigenfunctions.hpp"
#include "heatseam/coupling/flux_optimization.hpp"
#include "heatseam/error.hpp"

namespace heatseam::reduced {
namespace {

/// The basis holds the smoothest Laplace-Beltrami eigenfunctions of each piece of interface.
class ReducedOptimization : public FluxOptimization {
 public:
  struct Settings {
    std::optional<int> modes;
    std::string origin;

    explicit Settings(Parameters& parameters)
        : modes(parameters.integer(
              "modes", Range::at_least(1),
              "N_r: each piece of interface gets 2 N_r - 1 functions, and the jump that they leave "
              "is reported. By default the basis grows until the jump meets the tolerance.")),
          origin(parameters.origin("modes")) {}
  };

  ReducedOptimization(const Settings& settings, const Context& context)
      : FluxOptimization(context.problem),
        problem_(context.problem),
        fixed_(settings.modes.has_value()),
        modes_(settings.modes.value_or(first_modes)),
        pieces_(gather_pieces(problem_)),
        basis_(problem_) {
    if (functions_for(modes_) > largest_basis) {
      throw InputError(fmt::format(
          "{}: {} modes on {} pieces of interface make {} functions, but the most is {}. Use "
          "fewer, or \"krylov-optimization\".",
          settings.origin, modes_, pieces_.size(), functions_for(modes_), largest_basis));
    }
    add_functions();
  }

  InterfaceVector removable(const InterfaceVector& jump) const override {
    return fixed_ ? within_reach(jump) : jump;
  }

  void persist(State& state) override {
    // The case may have been given another size of basis since the checkpoint was written.
    const std::string name = fixed_ ? fmt::format("modes_{}", modes_) : "modes_grown";
    if (!state.has(name)) return;
    state.number(name, modes_);
    basis_.persist(state, "basis");
    FluxOptimization::persist(state);
  }

 private:
  static constexpr int first_modes = 4;

  std::size_t basis_size() const override { return basis_.size(); }
  InterfaceVector basis_function(std::size_t index) const override {
    return basis_.causes()[index];
  }

  InterfaceVector first_guess(const InterfaceVector& control) const override {
    if (!fixed_) return control;
    InterfaceVector nearest = problem_.filled(0);
    InterfaceVector difference = -control;
    basis_.minimise(nearest, difference);
    return nearest;
  }

  bool grow_basis() override {
    if (fixed_ || functions_for(2 * modes_) == functions_for(modes_)) return false;
    if (functions_for(2 * modes_) > largest_basis) {
      throw ConvergenceError(fmt::format(
          "the coupler \"reduced-optimization\" stalled: {} functions leave too large a jump, and "
          "the most is {}. Set coupler.modes, raise coupler.tolerance, or use "
          "\"krylov-optimization\".",
          basis_.size(), largest_basis));
    }
    modes_ *= 2;
    add_functions();
    return true;
  }

  std::size_t functions_for(std::size_t modes) const {
    std::size_t count = 0;
    for (const Piece& piece : pieces_) count += std::min(piece.faces.size(), 2 * modes - 1);
    return count;
  }

  /// Orthonormalises the functions against the basis, and drops those that it nearly holds.
  void add_functions() {
    for (const Piece& piece : pieces_) {
      for (const auto& values : eigenfunctions(piece, problem_.geometry().dimension, modes_)) {
        InterfaceVector function = problem_.filled(0);
        for (std::size_t f = 0; f < values.size(); ++f) {
          if (piece.faces[f].pair >= 0) function[piece.faces[f].pair] = values[f];
        }
        basis_.add(function, function, 1e-8);
      }
    }
  }

  CouplingProblem& problem_;
  bool fixed_;
  int modes_;
  std::vector<Piece> pieces_;
  Responses basis_;  ///< Each function is its own effect.
};

}  // namespace
}  // namespace heatseam::reduced

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::reduced::ReducedOptimization>(
      "reduced-optimization",
      "As optimization, with the flux a combination of the interface's smoothest Laplace-Beltrami "
      "eigenfunctions.");
}

#include <algorithm>
#include <optional>

#include "heatseam/fv/segregated_flow.hpp"
#include "heatseam/plugin.hpp"

namespace heatseam {
namespace {

/// Convection is explicit, and viscosity and pressure implicit, so both matrices stay as they are
/// for as long as the time step does.
class SemiImplicit : public fv::SegregatedFlow {
 public:
  struct Settings {
    fv::ConvectionChoice convection;
    std::optional<int> sub_iterations;

    explicit Settings(Parameters& parameters)
        : convection(parameters),
          sub_iterations(parameters.integer(
              "sub_iterations", Range::between(0, 1000),
              "Corrections of velocity and pressure after the first, in each time step: the "
              "paper's K. The default is 0 on a Cartesian mesh, 1 on any other, and more while the "
              "residual is large.")) {}
  };

  SemiImplicit(const Settings& settings, const Context& context)
      : SegregatedFlow(context, settings.convection.in(context.region), method_for(context.region)),
        steady_(context.region.steady),
        // Lagged non-orthogonal terms can be unstable if they are only extrapolated.
        sub_iterations_(settings.sub_iterations.value_or(context.region.mesh->cartesian ? 0 : 1)),
        corrects_as_needed_(!settings.sub_iterations) {}

  void begin_step(const TimeStep& step) override {
    SegregatedFlow::begin_step(step);
    first_residual_.reset();
    // Extrapolation makes convection second order, but halves the step that it can take. Beyond
    // that, it is evaluated again on the new flow until the two agree.
    iterates_ = steady_ || convective_gain() > (step.extrapolation > 0 ? 0.4 : 1);
    if (!iterates_) linearise();
  }

  FlowReport solve(const Array& temperature) override {
    set_temperature(temperature);
    if (iterates_) linearise();
    const double residual = correct();
    for (int k = 0; !steady_ && k < sub_iterations_; ++k) correct();
    if (!first_residual_) first_residual_ = residual;
    const bool agrees = !iterates_ || residual <= std::max(0.1 * *first_residual_, 1e-10);
    // A correction leaves more of the residual, the further viscosity reaches in a step.
    const bool small = steady_ || residual * std::clamp(viscous_gain(), 0.05, 1.0) <= 0.005;
    return {residual, agrees && (small || !corrects_as_needed_)};
  }

 private:
  static Method method_for(const Region& region) {
    Method method;
    method.relaxation = {2, 0, 1};  // Each cell takes false steps at a CFL number of a half.
    method.iterative = region.steady;
    return method;
  }

  bool steady_;
  int sub_iterations_;
  bool corrects_as_needed_, iterates_ = false;
  std::optional<double> first_residual_;
};

}  // namespace
}  // namespace heatseam

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::SemiImplicit>(
      "semi-implicit",
      "Explicit convection with implicit viscosity and pressure. The fastest for transient flow at "
      "CFL numbers up to about 1, or more where viscosity is strong. Longer steps are taken "
      "implicitly.");
}

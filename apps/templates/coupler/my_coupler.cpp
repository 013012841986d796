// A coupler that works as it stands. Change couple() to try your own idea.
// heatseam/coupling/problem.hpp lists all that a coupler can ask of the regions.
#include <heatseam/coupling/sweep.hpp>

namespace {

using heatseam::InterfaceVector;  // A value for each pair of interface faces.

class MyCoupler : public heatseam::InterfaceCoupler {
 public:
  // To read a key is to declare it. Every coupler also takes `tolerance` and `max_iterations`.
  struct Settings {
    double relaxation;

    explicit Settings(heatseam::Parameters& parameters)
        : relaxation(parameters.number("relaxation", 0.5, heatseam::Range::fraction(),
                                       "The share of the jump that the first step takes.")) {}
  };

  // A sweep solves one side of each interface under a temperature, and the other under the heat
  // that results. It returns the jump in temperature that is left.
  MyCoupler(const Settings& settings, const Context& context)
      : problem_(context.problem),
        sweep_(problem_, heatseam::Sweep::Control::robin),
        relaxation_(settings.relaxation) {}

  // Called for each linear problem: Anderson's method with a memory of one step.
  int couple() override {
    InterfaceVector temperature = sweep_.start();
    InterfaceVector jump = sweep_.solve(temperature);
    InterfaceVector step = relaxation_ * jump;
    int iterations = 0;
    while (!problem_.converged()) {  // It throws if the iteration stalls.
      const InterfaceVector last_jump = jump;
      temperature += step;
      jump = sweep_.solve(temperature);
      ++iterations;

      // Go back along the step to where the jump is least, and relax from there.
      const InterfaceVector change = jump - last_jump;
      const double square = problem_.dot(change, change);  // Over all ranks.
      const double back = square > 0 ? problem_.dot(jump, change) / square : 0;
      step = -back * step + relaxation_ * (jump - back * change);
    }
    return iterations;
  }

  // If couple() comes to keep anything for its next call, override persist() to save it.

 private:
  heatseam::CouplingProblem& problem_;
  heatseam::Sweep sweep_;
  double relaxation_;
};

}  // namespace

HEATSEAM_PLUGIN(registry) {
  registry.add<MyCoupler>("my-coupler", "Relaxes the interface temperature, with a secant step.");
}

#include "diagnostics/pulses.hpp"

#include <algorithm>
#include <cmath>

#include "model/survey.hpp"

namespace heatseam {

std::vector<const Expression*> uniform_heat_inputs(const Region& region) {
  std::vector<const Expression*> inputs;
  const auto offer = [&](const std::optional<Expression>& input) {
    if (input && input->varies_in_time() && !input->varies_in_space()) inputs.push_back(&*input);
  };
  offer(region.power);
  offer(region.heat_source);
  for (const BoundaryCondition& condition : region.boundaries) offer(condition.heat_flux);
  return inputs;
}

double sampling_error(const Expression& input, double step, double end) {
  const int steps = static_cast<int>(std::clamp(std::ceil(end / step - 1e-6), 1.0, 1e5));
  const int parts = std::max(16, 20000 / steps);
  const auto at = [&](double time) { return try_value(input, {}, time); };
  double sampled = 0, exact = 0, size = 0, shift = 0;
  // Just after the start, so that an input which is switched on then counts in full.
  double before = at(1e-9 * step);
  for (int n = 0; n < steps; ++n) {
    const double start = n * step, width = std::min(step, end - start), after = at(start + width);
    sampled += width * (before + after) / 2;
    before = after;
    for (int part = 0; part < parts; ++part) {
      shift = std::fmod(shift + golden_ratio, 1);
      const double heat = at(start + width * (part + shift) / parts) * width / parts;
      exact += heat;
      size += std::fabs(heat);
    }
  }
  return size > 0 ? std::fabs(sampled - exact) / size : 0;
}

}  // namespace heatseam

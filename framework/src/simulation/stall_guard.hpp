#pragma once

#include <cmath>

namespace heatseam {

/// Far from the answer, acceleration can settle where the residual is least nearby, but not zero.
/// This sees that, and calls for plain iterations until they have led away.
class StallGuard {
 public:
  bool accelerates() const { return accelerates_; }

  /// Takes each iteration's residual. Returns whether accelerates() has changed.
  bool record(double residual) {
    if (phase_.length++ == 0) phase_.first = residual;
    ++phase_.since_best;
    if (residual < 0.9 * phase_.best) {
      phase_.best = residual;
      phase_.since_best = 0;
    }
    // Plain iterations may be unstable, so they get less patience.
    const bool over = accelerates_ ? phase_.since_best >= 30
                                   : phase_.since_best >= 10 || phase_.length >= 40 ||
                                         residual < 0.3 * phase_.first;
    if (!over) return false;
    accelerates_ = !accelerates_;
    phase_ = {};
    return true;
  }

 private:
  struct Phase {
    double first = 0, best = HUGE_VAL;
    int length = 0, since_best = 0;
  };

  bool accelerates_ = true;
  Phase phase_;
};

}  // namespace heatseam

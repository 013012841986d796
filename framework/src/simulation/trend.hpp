#pragma once

#include <cmath>

namespace heatseam {

/// Follows a residual, to tell an iteration that converges from one that does not.
class Trend {
 public:
  /// Returns whether the residual has halved since it last did.
  bool record(double residual) {
    const bool halved = residual < 0.5 * best_;
    since_ = halved ? 0 : since_ + 1;
    if (halved) best_ = residual;
    return halved;
  }

  /// The residual when it last halved, and the iterations since.
  double best() const { return best_; }
  int since() const { return since_; }

 private:
  double best_ = HUGE_VAL;
  int since_ = 0;
};

}  // namespace heatseam

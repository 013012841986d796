#pragma once

#include "model.hpp"

namespace heatseam::separable {

/// The systems (shift * H + conductivity * T) x = b along one line, one for each shift, stored
/// with the shift's index fastest. The ranks own consecutive layers of the line.
///
/// Each of the two passes of Thomas' algorithm is a linear recurrence. So the ranks first work out,
/// all at once, what they would hand on from a zero start, then combine those planes into each
/// rank's true start, and then run the pass, again all at once.
class Tridiagonals {
 public:
  /// This rank owns `layers` layers from `first` on.
  Tridiagonals(const Communicator& ranks, Index systems, Index first, Index layers);

  /// A system that is singular gets the solution that is zero in the last layer.
  void factorise(const Line& line, double conductivity, const std::vector<double>& shifts);
  /// Overwrites the right-hand sides, which are in device memory.
  void solve(double* values);

 private:
  template <bool rising>
  void pass(double* values);
  void relay(bool rising);

  Communicator ranks_;
  Index systems_, first_, layers_;
  Array link_;  ///< Along the whole line.
  Array inverse_pivot_;
  Array carry_;  ///< For each system, the recurrence's last value, and then a gain.
  std::vector<double> host_carry_;
};

}  // namespace heatseam::separable

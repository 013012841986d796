#pragma once

#include <vector>

#include "model/model.hpp"

namespace heatseam {

/// Compares the heat that time steps put in with what the case asks for. They differ if it comes in
/// pulses of a few steps or less, and no balance shows that.
class Pulses {
 public:
  /// A power, a source or a boundary flux that varies in time, but not in space.
  struct Input {
    const Expression* expression = nullptr;
    double sampled = 0, exact = 0;  ///< Its integral, by the steps and by many more samples.
    double size = 0;                ///< The integral of its magnitude.
    double last_gain = 0;           ///< What the last step added to `sampled`.
  };

  explicit Pulses(const Model& model);

  /// Steps must come in order.
  void add(const TimeStep& step);
  const std::vector<Input>& inputs() const { return inputs_; }

 private:
  std::vector<Input> inputs_;
  double end_;
  double shift_ = 0;  ///< Where the next sample lies in its part of a step.
  bool started_ = false;
};

}  // namespace heatseam

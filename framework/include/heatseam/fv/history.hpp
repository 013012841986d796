#pragma once

#include <string>

#include "heatseam/mesh.hpp"
#include "heatseam/state.hpp"

namespace heatseam::fv {

/// An array through time: its present values, and those of the last accepted steps.
class History {
 public:
  enum class On { points, faces, boundary_faces };

  /// It keeps `levels` accepted steps: none in a steady case, one to be able to repeat a step, two
  /// to extrapolate and take second-order derivatives. `name` is its name in a checkpoint.
  History(std::string name, const Mesh& mesh, On on, int levels);

  /// The array changes from step to step, so ask again after begin() and accept().
  const Array& now() const { return in_step_ ? next_ : old_; }
  const Array& old() const { return old_; }
  const Array& older() const { return older_; }

  /// Starts, or starts again, from old + extrapolation (old - older).
  void begin(double extrapolation);
  void accept();

  /// Saves what was accepted, or in a steady case the present values. Loading ends the step.
  void persist(State& state);

 private:
  std::string name_;
  const Mesh* mesh_;
  On on_;
  int levels_;
  bool in_step_ = false;
  Array next_, old_, older_;
};

}  // namespace heatseam::fv

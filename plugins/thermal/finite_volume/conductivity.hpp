#pragma once

#include <optional>
#include <string>

#include "heatseam/fv/transport.hpp"
#include "heatseam/region.hpp"

namespace heatseam::finite_volume {

/// Keeps a Transport's conductances in step with the material. All ranks make the same calls.
class Conductivity {
 public:
  Conductivity(const Region& region, fv::Transport& transport);

  bool depends_on_temperature() const { return depends_on_temperature_; }

  /// Returns whether the conductances changed.
  bool set_time(double time);

  /// If the conductivity depends on temperature, evaluates it. Where it is not positive, returns a
  /// message that says so.
  std::optional<std::string> set_temperature(const Array& temperature);

  /// Takes the conductivity to be nowhere below the highest that it has now, and lowers that bound
  /// with each remember(). A poor guess then cannot make a source's heat run away.
  void start_continuation();

  /// The largest factor by which a conductance has changed since remember().
  double change() const;
  void remember();

  /// For each face, the derivative of its conductance with respect to its temperature.
  const Array& slope() const { return slope_; }

 private:
  VectorArray make_face_arrays() const;
  void evaluate_in_cells();
  std::optional<std::string> find_fault(int axis) const;

  const Mesh& mesh_;
  const std::vector<Expression>& expressions_;
  fv::Transport& transport_;
  bool depends_on_temperature_ = false, varies_in_time_ = false;
  double time_ = 0;
  double floor_ = 0;
  VectorArray values_, slopes_;
  Array in_cells_, face_temperature_, slope_, remembered_;
};

}  // namespace heatseam::finite_volume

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

  /// If the conductivity depends on temperature, gives each face its mean between the temperatures
  /// on either side. Where it is not positive, returns a message that says so.
  std::optional<std::string> set_temperature(const Array& temperature);

  /// Takes the conductivity to be nowhere below the highest that it has now, and lowers that bound
  /// with each relax(). A poor guess then cannot make a source's heat run away.
  void start_continuation();
  void relax() { floor_ /= 10; }

  /// Cuts back Newton's step from `before` wherever a growing conductivity makes it too long.
  void shorten_step(const Array& before, const Array& temperature) const;

  /// The exact derivatives of each face's heat, for the matrix.
  fv::SidedConductance derivatives() const;

 private:
  VectorArray make_face_arrays() const;
  void evaluate_in_cells();
  std::optional<std::string> find_fault(int axis) const;

  const Mesh& mesh_;
  const std::vector<Expression>& expressions_;
  fv::Transport& transport_;
  bool has_source_;
  bool depends_on_temperature_ = false, varies_in_time_ = false;
  double time_ = 0;
  double floor_ = 0;
  VectorArray values_, at_owner_, at_neighbour_;
  Array in_cells_, face_temperature_, owner_conductance_, neighbour_conductance_;
};

}  // namespace heatseam::finite_volume

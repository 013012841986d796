#pragma once

#include <array>
#include <vector>

#include "heatseam/mesh.hpp"
#include "heatseam/region.hpp"

namespace heatseam::fv {

/// The flow conditions on a region's boundary faces. Its arrays count from the first of them.
class FlowBoundaries {
 public:
  enum Kind : Index { given_velocity, opening, slip };

  explicit FlowBoundaries(const Region& region);

  void set_time(double time);

  /// Sets the boundary values and the ghosts of a velocity.
  void impose_velocity(const VectorArray& velocity) const;
  /// Sets the flux through all but the openings.
  void impose_flux(const Array& flux) const;
  /// At a total pressure, fluid that the flux draws in pays for its speed.
  void impose_pressure(const Array& pressure, const Array& flux = {}) const;

  /// Fluid that enters by an opening brings no momentum along it. Sets the force of that.
  void backflow_force(const VectorArray& velocity, const Array& flux, int axis,
                      const Array& force) const;
  /// Where the velocity is the same all along, continuity leaves no viscous force along the normal,
  /// but the difference from the cell gives one. Sets the force that cancels it. Without this the
  /// pressure at a stagnation point would be only first order.
  void cancel_normal_stress(const VectorArray& velocity, const Array& conductance,
                            const VectorArray& force) const;
  /// Sets what each face adds to the diagonal of a momentum matrix that took its velocity as fixed.
  void release(const Array& upper, const Array& flux, double density, int axis,
               const Array& diagonal) const;

  const IndexArray& kind() const { return kind_; }
  /// 1 on openings, and otherwise 0.
  const IndexArray& open() const { return open_; }
  /// For each patch, whether only the distance along the normal matters to its velocity.
  const std::vector<bool>& normal_only() const { return normal_only_; }
  bool has_opening() const { return has_opening_; }
  bool has_slip() const { return has_slip_; }
  bool pressure_varies() const { return pressure_varies_; }
  double pressure_level() const { return pressure_level_; }

 private:
  void sample_values(double time);

  const Region& region_;
  const Mesh& mesh_;
  IndexArray kind_, open_, rigid_;
  VectorArray velocity_;
  Array pressure_, flux_;
  IndexArray total_;
  std::array<VectorArray, 3> growth_;
  std::vector<bool> normal_only_;
  bool has_opening_ = false, has_slip_ = false;
  bool velocity_varies_ = false, pressure_varies_ = false;
  double pressure_level_ = 0;
};

}  // namespace heatseam::fv

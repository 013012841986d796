#pragma once

#include <vector>

#include "fv/stencil.hpp"

namespace heatseam::fv {

/// A symmetric tensor in each cell.
struct TensorArray {
  VectorArray diagonal, off_diagonal;  ///< xx, yy, zz and yz, zx, xy.

  HEATSEAM_INLINE Vec3 times(Index i, Vec3 v) const {
    const double xx = diagonal.x(i), yy = diagonal.y(i), zz = diagonal.z(i);
    const double yz = off_diagonal.x(i), zx = off_diagonal.y(i), xy = off_diagonal.z(i);
    return {xx * v.x + xy * v.y + zx * v.z, xy * v.x + yy * v.y + yz * v.z,
            zx * v.x + yz * v.y + zz * v.z};
  }
};

/// What a boundary tells a gradient.
enum class Datum {
  value,   ///< The value at the face's centre.
  slope,   ///< The value at the foot of the normal from the cell's centre.
  nothing  ///< The gradient is fitted to the other sides. The face's difference must be zero.
};

/// Least-squares gradients. A side weighs in by its reach times its share, which on a Cartesian
/// mesh is Gauss's rule. On any other mesh the fit is then smoothed.
class Gradient {
 public:
  /// `data` has an entry for each patch. If it is empty, all give values.
  Gradient(std::shared_ptr<const Stencil> stencil, const std::vector<Datum>& data);

  /// Of a field with a value at each point. Both set the result at each point.
  void of_points(const Array& field, const VectorArray& result) const;
  /// From each face's difference, the neighbour's value less the owner's.
  void of_differences(const Array& differences, const VectorArray& result) const;

  /// For each face, d times its reach: the part of the area vector that a difference accounts for.
  const VectorArray& axial_area() const { return axial_area_; }

 private:
  const VectorArray& target(const VectorArray& result) const {
    return stencil_->mesh.cartesian ? result : rough_;
  }
  void finish(const VectorArray& result) const;

  std::shared_ptr<const Stencil> stencil_;
  VectorArray axial_area_;
  TensorArray inverse_;  ///< Of the least-squares matrix, which on a Cartesian mesh is the volume.
  /// For each boundary face, what takes its datum back out of the fit. Empty if none need to be.
  VectorArray lever_;
  VectorArray rough_;  ///< The fit, before it is smoothed.
};

}  // namespace heatseam::fv

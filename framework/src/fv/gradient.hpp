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

/// Least-squares gradients. A side weighs in by its reach times its share, which on a Cartesian
/// mesh is Gauss's rule, so that the gradient is then the adjoint of the divergence.
class Gradient {
 public:
  /// On a patch marked in `normal_only`, a boundary value stands at the foot of the normal from
  /// its cell's centre, not at the face's centre. That suits a given normal derivative.
  Gradient(std::shared_ptr<const Stencil> stencil, const std::vector<bool>& normal_only);

  /// Of a field with a value at each point. Both set the result at each point.
  void of_points(const Array& field, const VectorArray& result) const;
  /// From each face's difference, the neighbour's value less the owner's.
  void of_differences(const Array& differences, const VectorArray& result) const;

  /// For each face, d times its reach: the part of the area vector that a difference accounts for.
  const VectorArray& axial_area() const { return axial_area_; }
  /// The inverse of the least-squares matrix. Empty on a Cartesian mesh, where it is 1 / volume.
  const TensorArray& inverse() const { return inverse_; }

 private:
  std::shared_ptr<const Stencil> stencil_;
  VectorArray axial_area_;
  TensorArray inverse_;
};

}  // namespace heatseam::fv

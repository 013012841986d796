#pragma once

#include "heatseam/expression.hpp"
#include "heatseam/mesh.hpp"

namespace heatseam::fv {

/// For each face, a property at its centre between the temperatures of its two points.
struct FaceProperty {
  /// Over those temperatures. Times their difference, it is the difference in Kirchhoff's
  /// transform, which is what drives heat through a conductivity that depends on temperature.
  Array mean;
  Array at_owner, at_neighbour;
  /// Where a value on the way is negative or not finite, `mean` is that value, and this its
  /// temperature. Elsewhere it is half way.
  Array temperature;
};

/// `temperature` is for each point. All ranks must call it.
void average_over_temperature(const Expression& expression, const Mesh& mesh, double time,
                              const Array& temperature, const FaceProperty& result);

/// Where the property changes by only a few per cent across a face, goes over to its value at the
/// face's own temperature, with derivatives to match. `weight` is as Transport::weight.
void prefer_face_values(const Expression& expression, const Mesh& mesh, double time,
                        const Array& temperature, const Array& weight, const FaceProperty& result);

/// Newton's step from `before` to `temperature` asks Kirchhoff's transform to change by the step
/// times the property at `before`. Where the property grows on the way, this stops each point as
/// soon as that change is made. All ranks must call it.
void shorten_steps(const Expression& expression, const Mesh& mesh, double time, const Array& before,
                   const Array& temperature);

}  // namespace heatseam::fv

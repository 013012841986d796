#pragma once

#include "fv/stencil.hpp"
#include "heatseam/fv/transport.hpp"

namespace heatseam::fv {

/// How much of the central scheme keeps the downwind cell's coefficient from turning negative.
/// `carried` is the size of the flux times the capacity; `downwind` is that cell's weight.
HEATSEAM_INLINE double central_fraction(double carried, double downwind, double conductance) {
  const double excess = carried * downwind;
  return conductance / (excess > conductance ? excess : conductance);
}

/// The value that convection carries through a side, less the cell's own.
template <Convection Scheme>
struct FaceValue {
  Carrier carrier;
  Array weight, conductance;
  VectorArray centre, skew;

  template <class Side>
  HEATSEAM_INLINE double operator()(const Side& side, const Transported& field) const {
    const double outflow = side.sign * carrier.flux(side.face);
    const bool leaves = outflow > 0;
    const double difference = field.value(side.point) - field.value(side.cell);
    const double upwind = leaves ? 0 : difference;
    if constexpr (Scheme == Convection::upwind) return upwind;

    const double share = side.share(weight);
    double shift = 0;  // From where d passes the face, to its centre.
    if constexpr (!Side::aligned) {
      const Vec3 here = side.read(field.gradient, side.cell);
      const Vec3 there = side.read(field.gradient, side.point);
      shift = dot(here + share * (there - here), side.read(skew, side.face));
    }
    const double central = share * difference + shift;
    if constexpr (Scheme == Convection::central) return central;

    const auto d = side.read(centre, side.point) - side.read(centre, side.cell);
    const double rise_here = dot(side.read(field.gradient, side.cell), d);
    const double rise_there = dot(side.read(field.gradient, side.point), d);
    const double rise = leaves ? rise_here : rise_there;
    const double distance = leaves ? share : share - 1;  // From the upwind cell, in units of d.
    if constexpr (Scheme == Convection::van_leer) {
      const double behind = 2 * rise - difference;
      const double product = behind * difference;
      const double slope = (product > 0 ? 2 * product : 0) / (product > 0 ? 2 * rise : 1);
      const double step = distance * slope;
      // A graded mesh could take the face's value past the downwind cell's.
      const double bound = leaves ? difference : -difference;
      return upwind + (std::fabs(step) < std::fabs(bound) ? step : bound);
    }
    const double linear_upwind = upwind + distance * rise + shift;
    if constexpr (Scheme == Convection::linear_upwind) return linear_upwind;

    const double fraction = central_fraction(carrier.capacity * std::fabs(outflow),
                                             std::fabs(distance), conductance(side.face));
    return linear_upwind + fraction * (central - linear_upwind);
  }
};

/// Calls use(face_value) with the FaceValue of a scheme that is known only at run time.
template <class Use, class... Members>
void with_scheme(Convection scheme, const Use& use, const Members&... members) {
  switch (scheme) {
    case Convection::blended:
      return use(FaceValue<Convection::blended>{members...});
    case Convection::upwind:
      return use(FaceValue<Convection::upwind>{members...});
    case Convection::central:
      return use(FaceValue<Convection::central>{members...});
    case Convection::linear_upwind:
      return use(FaceValue<Convection::linear_upwind>{members...});
    case Convection::van_leer:
      return use(FaceValue<Convection::van_leer>{members...});
  }
}

}  // namespace heatseam::fv

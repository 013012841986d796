#include <algorithm>

#include "fv/schemes.hpp"

namespace heatseam::fv {
namespace {

/// The components of a vector go together, since most of the work is the same for each.
template <class Value, bool OfVector>
struct Convect {
  Value face_value;
  Transported x, y, z;
  VectorArray gain;

  template <class Cell>
  HEATSEAM_INLINE void operator()(const Cell& cell) const {
    constexpr int components = OfVector ? Cell::dimension : 1;
    const Carrier& carrier = face_value.carrier;
    Vec3 loss;
    cell.for_each_side([&](const auto& side) {
      const double outflow = side.sign * carrier.flux(side.face);
      loss.x += outflow * face_value(side, x);
      if constexpr (components > 1) loss.y += outflow * face_value(side, y);
      if constexpr (components > 2) loss.z += outflow * face_value(side, z);
    });
    gain.x(cell.index) = -carrier.capacity * loss.x;
    if constexpr (components > 1) gain.y(cell.index) = -carrier.capacity * loss.y;
    if constexpr (components > 2) gain.z(cell.index) = -carrier.capacity * loss.z;
  }
};

template <class Value>
struct ConvectIn {
  Value face_value;
  Transported field;
  Array inflow;
  IndexArray owner, neighbour;
  Index first, dimension;
  bool cartesian;
  VectorArray area;

  HEATSEAM_INLINE void operator()(Index face) const {
    const Index cell = owner(face), point = neighbour(face);
    const Vec3 s = area.get(face);
    double value = field.value(cell);
    if (!cartesian) {
      value += dimension == 2 ? face_value(Side<2, any_axis>{{}, face, cell, point, 1}, field)
                              : face_value(Side<3, any_axis>{{}, face, cell, point, 1}, field);
    } else if (std::fabs(s.x) > 0.5 * norm(s)) {
      value += face_value(Side<3, 0>{{}, face, cell, point, 1}, field);
    } else if (std::fabs(s.y) > 0.5 * norm(s)) {
      value += face_value(Side<3, 1>{{}, face, cell, point, 1}, field);
    } else {
      value += face_value(Side<3, 2>{{}, face, cell, point, 1}, field);
    }
    inflow(face - first) = -face_value.carrier.capacity * face_value.carrier.flux(face) * value;
  }
};

/// Positive if some face is beyond what central differences can take.
double central_excess(const Stencil& stencil, const Carrier& carrier, const Array& conductance) {
  const Array weight = stencil.weight;
  return max_of(
      "central excess", 0, stencil.mesh.faces, KOKKOS_LAMBDA(Index face) {
        const double carried = carrier.capacity * carrier.flux(face), w = weight(face);
        return carried * (carried > 0 ? w : w - 1) - conductance(face);
      });
}

double largest_gain(const Stencil& stencil, const Carrier& carrier, const Array& conductance,
                    double weight) {
  const Array swept = stencil.swept;
  const double squared = max_of(
      "convective gain", 0, stencil.mesh.faces, KOKKOS_LAMBDA(Index face) {
        const double carried = carrier.capacity * carrier.flux(face);
        const double stores = carrier.capacity * weight * swept(face);
        const double conducts = 4 * conductance(face);
        return carried * carried / (stores * (stores > conducts ? stores : conducts));
      });
  return std::sqrt(stencil.mesh.communicator.max(squared));
}

template <bool OfVector>
void convect_fields(const Stencil& stencil, Convection scheme, const Array& conductance,
                    const Carrier& carrier, const std::array<Transported, 3>& fields,
                    const VectorArray& gain) {
  const auto run = [&](const auto& face_value) {
    using Kernel = Convect<std::decay_t<decltype(face_value)>, OfVector>;
    for_each_cell("convect", stencil, Kernel{face_value, fields[0], fields[1], fields[2], gain});
  };
  with_scheme(scheme, run, carrier, stencil.weight, conductance, stencil.mesh.centre, stencil.skew);
}

Convection in_effect(Convection scheme, bool compact) {
  return compact && scheme == Convection::blended ? Convection::central : scheme;
}

}  // namespace

Convection read_convection(Parameters& parameters) {
  const std::vector<std::string> names{"blended", "upwind", "central", "linear-upwind", "van-leer"};
  const std::string name = parameters.choice(
      "convection", names,
      "The convection scheme. `blended` is central up to a cell Peclet number of 2, and goes over "
      "to linear upwind beyond. `van-leer` does not overshoot. Only `upwind` is first order.");
  return static_cast<Convection>(std::find(names.begin(), names.end(), name) - names.begin());
}

bool Transport::is_compact(const Carrier& carrier) const {
  if (scheme_ == Convection::upwind) return true;
  if (scheme_ != Convection::blended && scheme_ != Convection::central) return false;
  return stencil_->mesh.communicator.max(central_excess(*stencil_, carrier, conductance_)) <= 0;
}

double Transport::convective_gain(const Carrier& carrier, double weight) const {
  return largest_gain(*stencil_, carrier, conductance_, weight);
}

bool Transport::needs_gradient(bool compact_convection) const {
  return !stencil_->mesh.cartesian || !(compact_convection || scheme_ == Convection::central);
}

void Transport::convect(const Carrier& carrier, bool compact, const Transported& field,
                        const Array& gain) const {
  VectorArray gains;
  gains.x = gain;
  convect_fields<false>(*stencil_, in_effect(scheme_, compact), conductance_, carrier,
                        {field, {}, {}}, gains);
}

void Transport::convect(const Carrier& carrier, bool compact,
                        const std::array<Transported, 3>& components,
                        const VectorArray& gain) const {
  convect_fields<true>(*stencil_, in_effect(scheme_, compact), conductance_, carrier, components,
                       gain);
}

void Transport::boundary_convection(const Carrier& carrier, const Transported& field,
                                    const Array& inflow) const {
  const Mesh& mesh = stencil_->mesh;
  const auto run = [&](const auto& face_value) {
    for_each("convect in", mesh.inner_faces, mesh.faces,
             ConvectIn<std::decay_t<decltype(face_value)>>{
                 face_value, field, inflow, mesh.owner, mesh.neighbour, mesh.inner_faces,
                 mesh.dimension, mesh.cartesian, mesh.area});
  };
  with_scheme(scheme_, run, carrier, stencil_->weight, conductance_, mesh.centre, stencil_->skew);
}

}  // namespace heatseam::fv

#include <algorithm>

#include "fv/schemes.hpp"

namespace heatseam::fv {
namespace {

template <class Value>
struct Convect {
  Value face_value;
  Array gain;

  template <class Cell>
  HEATSEAM_INLINE void operator()(const Cell& cell) const {
    const Carrier& carrier = face_value.carrier;
    double loss = 0;
    cell.for_each_side(
        [&](const auto& side) { loss += side.sign * carrier.flux(side.face) * face_value(side); });
    gain(cell.index) = -carrier.capacity * loss;
  }
};

template <class Value>
struct ConvectIn {
  Value face_value;
  Array inflow;
  IndexArray owner, neighbour;
  Index first, dimension;
  bool cartesian;
  VectorArray area;

  HEATSEAM_INLINE void operator()(Index face) const {
    const Index cell = owner(face), point = neighbour(face);
    const Vec3 s = area.get(face);
    double value = face_value.field.value(cell);
    if (!cartesian) {
      value += dimension == 2 ? face_value(Side<2, any_axis>{{}, face, cell, point, 1})
                              : face_value(Side<3, any_axis>{{}, face, cell, point, 1});
    } else if (std::fabs(s.x) > 0.5 * norm(s)) {
      value += face_value(Side<3, 0>{{}, face, cell, point, 1});
    } else if (std::fabs(s.y) > 0.5 * norm(s)) {
      value += face_value(Side<3, 1>{{}, face, cell, point, 1});
    } else {
      value += face_value(Side<3, 2>{{}, face, cell, point, 1});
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

double largest_gain(const Mesh& mesh, const Carrier& carrier, const Array& conductance,
                       double weight) {
  const IndexArray owner = mesh.owner;
  const Array volume = mesh.volume;
  const double squared = max_of(
      "convective gain", 0, mesh.faces, KOKKOS_LAMBDA(Index face) {
        const double carried = carrier.capacity * carrier.flux(face);
        const double stores = carrier.capacity * weight * volume(owner(face));
        const double conducts = 4 * conductance(face);
        return carried * carried / (stores * (stores > conducts ? stores : conducts));
      });
  return std::sqrt(mesh.communicator.max(squared));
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
  return largest_gain(stencil_->mesh, carrier, conductance_, weight);
}

bool Transport::needs_gradient(bool compact_convection) const {
  return !stencil_->mesh.cartesian || !(compact_convection || scheme_ == Convection::central);
}

void Transport::convect(const Carrier& carrier, bool compact, const Transported& field,
                        const Array& gain) const {
  const Stencil& stencil = *stencil_;
  const auto run = [&](const auto& face_value) {
    for_each_cell("convect", stencil,
                  Convect<std::decay_t<decltype(face_value)>>{face_value, gain});
  };
  with_scheme(compact && scheme_ == Convection::blended ? Convection::central : scheme_, run, field,
              carrier, stencil.weight, conductance_, stencil.mesh.centre, stencil.skew);
}

void Transport::boundary_convection(const Carrier& carrier, const Transported& field,
                                    const Array& inflow) const {
  const Mesh& mesh = stencil_->mesh;
  const auto run = [&](const auto& face_value) {
    for_each("convect in", mesh.inner_faces, mesh.faces,
             ConvectIn<std::decay_t<decltype(face_value)>>{
                 face_value, inflow, mesh.owner, mesh.neighbour, mesh.inner_faces, mesh.dimension,
                 mesh.cartesian, mesh.area});
  };
  with_scheme(scheme_, run, field, carrier, stencil_->weight, conductance_, mesh.centre,
              stencil_->skew);
}

}  // namespace heatseam::fv

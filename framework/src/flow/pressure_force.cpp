#include "flow/pressure_force.hpp"

namespace heatseam::fv {
namespace {

/// The trapezoidal rule along d, which is exact for a linear temperature.
struct Lift {
  Array temperature, reach, lift;
  VectorArray axial_area;
  Vec3 force_per_kelvin;
  double reference;

  template <class Face>
  HEATSEAM_INLINE void operator()(const Face& face) const {
    const double excess =
        0.5 * ((temperature(face.owner) - reference) + (temperature(face.neighbour) - reference));
    Vec3 e;
    e += face.read(axial_area, face.index);
    lift(face.index) = excess * dot(force_per_kelvin, e) / reach(face.index);
  }
};

template <bool Buoyant>
struct Rise {
  Array pressure, lift, rise;

  template <class Face>
  HEATSEAM_INLINE void operator()(const Face& face) const {
    const double difference = pressure(face.neighbour) - pressure(face.owner);
    rise(face.index) = Buoyant ? difference - lift(face.index) : difference;
  }
};

void clear_on_walls(const Mesh& mesh, const IndexArray& kind, const Array& rise) {
  const Index first = mesh.inner_faces;
  for_each(
      "no rise at walls", first, mesh.faces, KOKKOS_LAMBDA(Index face) {
        if (kind(face - first) != FlowBoundaries::opening) rise(face) = 0;
      });
}

void rise_to_flux(const Array& coefficient, const Array& rise) {
  for_each(
      "rise to flux", 0, static_cast<Index>(rise.size()),
      KOKKOS_LAMBDA(Index face) { rise(face) *= coefficient(face); });
}

void add_to_both(Index cells, const Array& change, const Array& first, const Array& second) {
  for_each(
      "add static pressure", 0, cells, KOKKOS_LAMBDA(Index c) {
        first(c) += change(c);
        second(c) += change(c);
      });
}

}  // namespace

PressureForce::PressureForce(const Region& region, const FlowBoundaries& boundaries,
                             Projection& projection)
    : region_(region),
      stencil_(Stencil::of(*region.mesh)),
      boundaries_(boundaries),
      projection_(projection),
      rule_(stencil_, std::vector<bool>(region.mesh->patches.size(), true)),
      pressure_("pressure", *region.mesh, History::On::points, region.steady ? 0 : 1),
      rise_("pressure rise", region.mesh->faces),
      gradient_("pressure gradient", region.mesh->points(), region.mesh->dimension) {
  if (region.is_buoyant()) lift_ = Array("lift", region.mesh->faces);
  if (region.is_buoyant() || boundaries.pressure_varies()) {
    static_.emplace("static_pressure", *region.mesh, History::On::points, region.steady ? 0 : 1);
  } else if (boundaries.has_opening()) {
    const Array& pressure = pressure_.now();
    set_rise(pressure);
    rise_to_flux(projection_.coefficient(), rise_);
    projection_.project(rise_, 1e-10);
    Kokkos::deep_copy(pressure, projection_.potential());
    boundaries_.impose_pressure(pressure);
  }
}

void PressureForce::begin_step() {
  pressure_.begin(0);
  if (is_loaded()) static_->begin(0);
}

void PressureForce::end_step() {
  pressure_.accept();
  if (is_loaded()) static_->accept();
}

void PressureForce::persist(State& state) {
  pressure_.persist(state);
  if (is_loaded()) static_->persist(state);
  state.number("pressure_loaded", ever_loaded_);
}

void PressureForce::load(const Array& temperature, double reduction) {
  if (!is_loaded()) return;
  if (region_.is_buoyant()) {
    const Material& fluid = region_.material;
    for_each_face(
        "lift", *stencil_,
        Lift{temperature, stencil_->reach, lift_, rule_.axial_area(),
             -fluid.density * fluid.expansion * region_.gravity, fluid.reference_temperature});
  }
  set_rise(static_->now());
  rise_to_flux(projection_.coefficient(), rise_);
  projection_.project(rise_, ever_loaded_ ? reduction : 1e-13);
  ever_loaded_ = true;
  add_to_both(stencil_->mesh.cells, projection_.potential(), static_->now(), pressure_.now());
}

void PressureForce::set_rise(const Array& pressure) const {
  boundaries_.impose_pressure(pressure);
  if (region_.is_buoyant()) {
    for_each_face("pressure rise", *stencil_, Rise<true>{pressure, lift_, rise_});
  } else {
    for_each_face("pressure rise", *stencil_, Rise<false>{pressure, lift_, rise_});
  }
  clear_on_walls(stencil_->mesh, boundaries_.kind(), rise_);
}

void PressureForce::evaluate() {
  set_rise(pressure_.now());
  rule_.of_differences(rise_, gradient_);
}

void PressureForce::extend_to_walls() const {
  const Mesh& mesh = stencil_->mesh;
  mesh.exchange(pressure_.now());
  const IndexArray kind = boundaries_.kind(), owner = mesh.owner;
  const VectorArray area = mesh.area, centre = mesh.centre, gradient = gradient_;
  const TensorArray inverse = rule_.inverse();
  const Array pressure = pressure_.now(), lift = lift_, reach = stencil_->reach;
  const Array volume = mesh.volume;
  const Index first = mesh.inner_faces, shift = mesh.point_of(0);
  const bool buoyant = region_.is_buoyant(), cartesian = mesh.cartesian;
  for_each(
      "wall pressure", first, mesh.faces, KOKKOS_LAMBDA(Index face) {
        if (kind(face - first) == FlowBoundaries::opening) return;
        const Index cell = owner(face);
        const Vec3 s = area.get(face), g = gradient.get(cell);
        const Vec3 across = (1 / reach(face)) * s;
        const Vec3 along = centre.get(face + shift) - centre.get(cell) - across;
        // The cell's gradient was fitted to no rise at this wall. Sherman and Morrison's formula
        // gives the fit without that datum.
        const double leverage =
            dot(across, cartesian ? (1 / volume(cell)) * s : inverse.times(cell, s));
        pressure(face + shift) = pressure(cell) + (buoyant ? lift(face) : 0) + dot(g, along) +
                                 dot(g, across) / std::fmax(1 - leverage, 0.25);
      });
}

}  // namespace heatseam::fv

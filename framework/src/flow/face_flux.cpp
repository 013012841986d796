#include "flow/face_flux.hpp"

namespace heatseam::fv {
namespace {

/// A vector field at a face, times one of the face's area vectors.
template <class Face, class Area>
HEATSEAM_INLINE double through(const Face& face, const Area& area, double weight,
                               const VectorArray& field) {
  const double near = dot(area, face.read(field, face.owner));
  return near + weight * (dot(area, face.read(field, face.neighbour)) - near);
}

struct Interpolate {
  VectorArray velocity, area;
  Array weight, flux;

  template <class Face>
  HEATSEAM_INLINE void operator()(const Face& face) const {
    flux(face.index) = through(face, face.read(area, face.index), weight(face.index), velocity);
  }
};

struct SubtractInterpolated {
  VectorArray velocity, area;
  Array weight, flux;

  template <class Face>
  HEATSEAM_INLINE void operator()(const Face& face) const {
    flux(face.index) -= through(face, face.read(area, face.index), weight(face.index), velocity);
  }
};

/// The viscous part is the momentum equation's resistance to a chequerboard, which is twice its
/// diagonal. The pressure's viscous update is then exact for the finest waves too.
struct Resist {
  Array conductance, flux, volume, resistance;
  double density;

  template <class Cell>
  HEATSEAM_INLINE void operator()(const Cell& cell) const {
    double sum = 0;
    cell.for_each_side([&](const auto& side) {
      sum += 2 * conductance(side.face) + 0.5 * density * std::fabs(flux(side.face));
    });
    resistance(cell.index) = sum / volume(cell.index);
  }
};

/// The earlier steps' terms in the defect's equation.
struct Memory {
  VectorArray old, older;
  Array old_flux, older_flux;
  double inertia[3];
};

template <bool Transient, bool Relaxed>
struct Predict {
  VectorArray velocity, pressure_gradient, area, axial_area, skew;
  VectorArray velocity_gradient[3];
  Array rise, resistance, false_inertia, weight, reach, flux;
  Memory memory;
  bool plain;

  template <class Face>
  HEATSEAM_INLINE void operator()(const Face& face) const {
    const Index f = face.index;
    const double w = weight(f);
    const auto s = face.read(area, f);
    double resists =
        resistance(face.owner) + w * (resistance(face.neighbour) - resistance(face.owner));
    double drive =
        through(face, face.read(axial_area, f), w, pressure_gradient) - reach(f) * rise(f);
    if constexpr (!Face::aligned) {
      const Vec3 offset = face.read(skew, f);
      for (int axis = 0; axis < Face::dimension && !plain; ++axis) {
        drive += resists * s[axis] * through(face, offset, w, velocity_gradient[axis]);
      }
    }
    if constexpr (Transient) {
      drive -= memory.inertia[1] * (memory.old_flux(f) - through(face, s, w, memory.old)) +
               memory.inertia[2] * (memory.older_flux(f) - through(face, s, w, memory.older));
      resists += memory.inertia[0];
    }
    if constexpr (Relaxed) {
      const double near = false_inertia(face.owner);
      const double holds = near + w * (false_inertia(face.neighbour) - near);
      drive += holds * flux(f);
      resists += holds;
    }
    flux(f) = through(face, s, w, velocity) + drive / resists;
  }
};

}  // namespace

FaceFlux::FaceFlux(const Region& region, const FlowBoundaries& boundaries)
    : stencil_(Stencil::of(*region.mesh)),
      boundaries_(boundaries),
      density_(region.material.density),
      flux_("flux", *region.mesh, History::On::faces, region.steady ? 0 : 2),
      resistance_("resistance", region.mesh->points()) {}

void FaceFlux::interpolate(const VectorArray& velocity) const {
  for_each_face("interpolate flux", *stencil_,
                Interpolate{velocity, stencil_->mesh.area, stencil_->weight, now()});
  boundaries_.impose_flux(now());
}

void FaceFlux::update_resistance(const Array& conductance) const {
  for_each_cell("resistance", *stencil_,
                Resist{conductance, now(), stencil_->mesh.volume, resistance_, density_});
  spread(stencil_->mesh, resistance_);
}

void FaceFlux::reduce_to_defect(const VectorArray& velocity) const {
  for_each_face("flux defect", *stencil_,
                SubtractInterpolated{velocity, stencil_->mesh.area, stencil_->weight, now()});
}

void FaceFlux::predict(const TimeStep& step, const Momentum& momentum, const PressureForce& force,
                       const Array& false_inertia) const {
  const auto run = [&](auto transient, auto relaxed) {
    const auto& gradients = momentum.gradients();
    const auto& weight = step.weight;
    const Memory memory{momentum.old(),
                        momentum.older(),
                        flux_.old(),
                        flux_.older(),
                        {density_ * weight[0], density_ * weight[1], density_ * weight[2]}};
    for_each_face("predict flux", *stencil_,
                  Predict<transient(), relaxed()>{momentum.now(),
                                                  force.gradient(),
                                                  stencil_->mesh.area,
                                                  force.axial_area(),
                                                  stencil_->skew,
                                                  {gradients[0], gradients[1], gradients[2]},
                                                  force.rise(),
                                                  resistance_,
                                                  false_inertia,
                                                  stencil_->weight,
                                                  stencil_->reach,
                                                  now(),
                                                  memory,
                                                  force.is_plain()});
  };
  if (!false_inertia.is_allocated()) {
    run(std::true_type(), std::false_type());
  } else if (step.steady()) {
    run(std::false_type(), std::true_type());
  } else {
    run(std::true_type(), std::true_type());
  }
  boundaries_.impose_flux(now());
}

}  // namespace heatseam::fv

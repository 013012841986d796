#include <fmt/core.h>

#include "heatseam/error.hpp"
#include "heatseam/fluid_solver.hpp"
#include "heatseam/fv/loops.hpp"
#include "heatseam/fv/operations.hpp"
#include "heatseam/fv/sample.hpp"
#include "heatseam/fv/transport.hpp"

namespace heatseam {
namespace {

/// The share of the flux that sampling on a coarse mesh may be blamed for.
constexpr double sampling_error = 0.02;

void set_flux(const Mesh& mesh, const VectorArray& face_velocity, const Array& flux) {
  const VectorArray area = mesh.area;
  fv::for_each(
      "prescribed flux", 0, mesh.faces,
      KOKKOS_LAMBDA(Index face) { flux(face) = dot(face_velocity.get(face), area.get(face)); });
}

double gross_flux(const Mesh& mesh, const Array& flux, Index begin, Index end) {
  return mesh.communicator.sum(fv::sum_of(
      "gross flux", begin, end, KOKKOS_LAMBDA(Index face) { return std::fabs(flux(face)); }));
}

/// Stops the flow through the interfaces, and makes as much leave the region as enters.
void balance_boundary(const Mesh& mesh, const Array& flux) {
  const Index first_port = mesh.first_port;
  const double gross = gross_flux(mesh, flux, mesh.inner_faces, first_port);
  const double net = mesh.communicator.sum(fv::sum_of(
      "net flux", mesh.inner_faces, first_port, KOKKOS_LAMBDA(Index face) { return flux(face); }));
  const double excess = gross > 0 ? net / gross : 0;
  fv::for_each(
      "balance prescribed flux", mesh.inner_faces, mesh.faces, KOKKOS_LAMBDA(Index face) {
        flux(face) = face < first_port ? flux(face) - excess * std::fabs(flux(face)) : 0;
      });
}

void set_divergence(const Mesh& mesh, const Array& flux, const Array& divergence) {
  const IndexArray first = mesh.first_side, face = mesh.side_face, sign = mesh.side_sign;
  fv::for_each(
      "prescribed divergence", 0, mesh.cells, KOKKOS_LAMBDA(Index c) {
        divergence(c) = 0;
        for (Index s = first(c); s < first(c + 1); ++s) divergence(c) += sign(s) * flux(face(s));
      });
}

/// Returns the sum of the changes.
double correct_flux(const Mesh& mesh, const Array& upper, const Array& potential,
                    const Array& flux) {
  mesh.exchange(potential);
  const IndexArray owner = mesh.owner, neighbour = mesh.neighbour;
  return mesh.communicator.sum(fv::sum_of(
      "correct prescribed flux", 0, mesh.inner_faces, KOKKOS_LAMBDA(Index face) {
        const double change = upper(face) * (potential(owner(face)) - potential(neighbour(face)));
        flux(face) += change;
        return std::fabs(change);
      }));
}

/// Takes the velocity from the case. A velocity that is free of divergence is so on a mesh only to
/// second order, so the flux is then projected: otherwise heat would not be conserved.
class Prescribed : public FluidSolver {
 public:
  struct Settings {
    VectorExpression velocity;

    explicit Settings(Parameters& parameters)
        : velocity(parameters
                       .vector("velocity", Variables::space_time,
                               "m/s. It must be free of divergence, and cross no interface.")
                       .value_or(VectorExpression{})) {
      parameters.require("velocity");
      fv::ConvectionChoice{parameters};  // For the heat, which takes the flow's scheme.
    }
  };

  Prescribed(const Settings& settings, const Context& context)
      : mesh_(*context.region.mesh),
        velocity_(settings.velocity),
        solver_(context.linear_solver(mesh_, false)),
        face_velocity_("face velocity", mesh_.faces, mesh_.dimension),
        divergence_("divergence", mesh_.points()),
        potential_("potential", mesh_.points()) {
    fields_.velocity = VectorArray("velocity", mesh_.points(), mesh_.dimension);
    fields_.pressure = Array("pressure", mesh_.points());
    fields_.flux = Array("flux", mesh_.faces);
    prepare_laplacian();
    evaluate(0);
  }

  void begin_step(const TimeStep& step) override { move_to(step.time); }
  FlowReport solve(const Array& /*temperature*/) override { return {}; }
  void end_step() override { accepted_time_ = time_; }
  const FlowFields& fields() const override { return fields_; }

  void persist(State& state) override {
    state.number("time", accepted_time_);
    if (state.loading()) move_to(accepted_time_);
  }

 private:
  void prepare_laplacian() {
    fv::Transport transport(mesh_, fv::Convection::central);
    transport.set_diffusivity(1);
    laplacian_ = transport.make_matrix(true);
    laplacian_.singular = true;
    transport.assemble({}, laplacian_);
    transport.add_boundary_values(
        Kokkos::subview(laplacian_.upper, std::make_pair(mesh_.inner_faces, mesh_.faces)),
        laplacian_.diagonal);
    solver_->prepare(laplacian_);
  }

  void move_to(double time) {
    time_ = time;
    for (const Expression& component : velocity_) {
      if (component.varies_in_time()) return evaluate(time);
    }
  }

  void evaluate(double time) {
    for (int axis = 0; axis < mesh_.dimension; ++axis) {
      fv::sample(velocity_[axis], {mesh_.centre, 0, mesh_.points(), time}, fields_.velocity[axis]);
      fv::sample(velocity_[axis], {mesh_.face_centre, 0, mesh_.faces, time}, face_velocity_[axis]);
    }
    const Array& flux = fields_.flux;
    set_flux(mesh_, face_velocity_, flux);
    const double gross = gross_flux(mesh_, flux, 0, mesh_.faces);
    balance_boundary(mesh_, flux);
    set_divergence(mesh_, flux, divergence_);
    if (mesh_.communicator.sum(fv::sum_of_magnitudes(divergence_, mesh_.cells)) <= 1e-14 * gross) {
      return;
    }
    const bool solved = solver_->solve(divergence_, potential_, 1e-10).converged;
    const double change = correct_flux(mesh_, laplacian_.upper, potential_, flux);
    if (solved && change <= sampling_error * gross) return;
    throw InputError(fmt::format(
        "{} must be free of divergence and cross no interface, but at t = {:g} it would have to "
        "change by {:.0f} % to conserve mass",
        velocity_[0].origin(), time, 100 * change / gross));
  }

  const Mesh& mesh_;
  VectorExpression velocity_;
  std::unique_ptr<LinearSolver> solver_;
  Matrix laplacian_;
  VectorArray face_velocity_;
  Array divergence_, potential_;
  FlowFields fields_;
  double time_ = 0, accepted_time_ = 0;
};

}  // namespace
}  // namespace heatseam

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::Prescribed>("prescribed",
                                     "A velocity that the case gives as a formula. It holds on the "
                                     "boundaries too, whatever their flow conditions.");
}

#include "convection_policy.hpp"

#include "heatseam/fv/loops.hpp"
#include "heatseam/fv/operations.hpp"

namespace heatseam::finite_volume {
namespace {

/// The flux may change by this fraction before the matrix is worth a new factorisation.
const double stale = 0.05;

/// A bound on convection over storage and conduction, for the worst wavelength: the CFL number, or
/// u / sqrt(4 diffusivity weight) where conduction damps the short waves.
double convective_gain(const Mesh& mesh, const fv::Carrier& carrier, const Array& conductance,
                       double weight) {
  const IndexArray owner = mesh.owner;
  const Array volume = mesh.volume;
  const double squared = fv::max_of(
      "convective gain", 0, mesh.faces, KOKKOS_LAMBDA(Index face) {
        const double carried = carrier.capacity * carrier.flux(face);
        const double stores = carrier.capacity * weight * volume(owner(face));
        const double conducts = 4 * conductance(face);
        return carried * carried / (stores * (stores > conducts ? stores : conducts));
      });
  return std::sqrt(mesh.communicator.max(squared));
}

double distance(const Mesh& mesh, const Array& flux, const Array& held) {
  return mesh.communicator.sum(fv::sum_of(
      "flux change", 0, mesh.faces,
      KOKKOS_LAMBDA(Index f) { return std::fabs(flux(f) - held(f)); }));
}

}  // namespace

bool ConvectionPolicy::review(const fv::Carrier& carrier, const Array& conductance,
                              const TimeStep& step, bool step_starts) {
  const bool was_implicit = is_implicit_;
  if (step_starts) {
    // On a box the constant matrix is separable, and so much cheaper to solve.
    const double bearable = mesh_.box ? 2.5 : 0.7;
    is_implicit_ =
        step.steady() || convective_gain(mesh_, carrier, conductance, step.weight[0]) > bearable;
  }
  is_current_ = false;
  if (!is_implicit_) return was_implicit;

  if (was_implicit) {
    const double change = distance(mesh_, carrier.flux, held_.flux);
    is_current_ = change == 0;
    if (is_current_) return false;
    const double size = mesh_.communicator.sum(fv::sum_of_magnitudes(carrier.flux, mesh_.faces));
    if (!step_starts && change < stale * size) return false;
  }
  if (!held_.flux.is_allocated()) held_ = {Array("held flux", mesh_.faces), carrier.capacity};
  Kokkos::deep_copy(held_.flux, carrier.flux);
  is_current_ = true;
  return true;
}

}  // namespace heatseam::finite_volume

#include "flow/spike_limiter.hpp"

#include "heatseam/fv/loops.hpp"

namespace heatseam::fv {
namespace {

struct LocalExtremes {
  Array value, lowest, highest;

  template <class Cell>
  HEATSEAM_INLINE void operator()(const Cell& cell) const {
    double low = value(cell.index), high = low;
    cell.for_each_side([&](const auto& side) {
      const double beyond = value(side.point);
      low = beyond < low ? beyond : low;
      high = beyond > high ? beyond : high;
    });
    lowest(cell.index) = low;
    highest(cell.index) = high;
  }
};

HEATSEAM_INLINE double smaller(double a, double b) { return a < b ? a : b; }

}  // namespace

SpikeLimiter::SpikeLimiter(const Mesh& mesh)
    : stencil_(Stencil::of(mesh)),
      lowest_("lowest around", mesh.points()),
      highest_("highest around", mesh.points()) {}

void SpikeLimiter::limit(const Array& flux, const Array& component, double slack,
                         const Array& face_values) const {
  const Mesh& mesh = stencil_->mesh;
  for_each_cell("local extremes", *stencil_, LocalExtremes{component, lowest_, highest_});
  mesh.exchange(lowest_);
  mesh.exchange(highest_);
  const IndexArray owner = mesh.owner, neighbour = mesh.neighbour;
  const Array lowest = lowest_, highest = highest_;
  for_each(
      "limit spikes", 0, mesh.inner_faces, KOKKOS_LAMBDA(Index face) {
        const Index up = flux(face) > 0 ? owner(face) : neighbour(face);
        const double value = component(up), addition = face_values(face) - value;
        const double above = value - lowest(up), below = highest(up) - value;
        // The first bound of each pair guards the upwind cell, and the second the downwind one.
        const double most_up = smaller(2 * above, below) + slack;
        const double most_down = smaller(2 * below, above) + slack;
        face_values(face) =
            value + (addition > 0 ? smaller(addition, most_up) : -smaller(-addition, most_down));
      });
}

}  // namespace heatseam::fv

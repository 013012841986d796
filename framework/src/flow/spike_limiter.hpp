#pragma once

#include "fv/stencil.hpp"
#include "heatseam/fv/transport.hpp"

namespace heatseam::fv {

/// On an irregular mesh, a fitted gradient can let a cell that is faster than all its neighbours
/// pass on less than it has, and so grow faster still, in steps of any length. This keeps the
/// values that are convected near those of the upwind cell's neighbours. It leaves some slack, so
/// that it does nothing to a flow that is resolved.
class SpikeLimiter {
 public:
  explicit SpikeLimiter(const Mesh& mesh);

  /// Changes the result of Transport::face_values for one component of a velocity.
  void limit(const Array& flux, const Array& component, double slack,
             const Array& face_values) const;

 private:
  std::shared_ptr<const Stencil> stencil_;
  Array lowest_, highest_;  ///< For each point, over it and its neighbours.
};

}  // namespace heatseam::fv

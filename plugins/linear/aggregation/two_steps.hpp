#pragma once

#include "cycle.hpp"
#include "heatseam/fv/loops.hpp"

namespace heatseam::sparse {

/// The two Krylov steps that make up for a coarse level's crude interpolation (Notay and
/// Vassilevski, 2008). A cycle gives c from r; the first step shortens r along A c; a second cycle
/// gives d from that; and c becomes the best sum of the two.
///
/// The steps leave the residual orthogonal to w1 and w2, which minimises the error's energy if the
/// matrix is symmetric, and otherwise the residual.
struct TwoSteps {
  Index rows = 0;
  double *r = nullptr, *c = nullptr;
  const double *d = nullptr, *ac = nullptr, *ad = nullptr, *w1 = nullptr, *w2 = nullptr;

  TwoSteps() = default;
  explicit TwoSteps(const Level& level)
      : rows(level.rows),
        r(level.b.data()),
        c(level.x.data()),
        d(level.second.data()),
        ac(level.first_image.data()),
        ad(level.scratch.data()),
        w1(level.matrix.symmetric ? c : ac),
        w2(level.matrix.symmetric ? d : ad) {}

  struct First {
    double w1_ac = 0, w1_r = 0;

    HEATSEAM_INLINE double length() const { return w1_ac > 0 ? w1_r / w1_ac : 0; }
  };

  HEATSEAM_INLINE fv::Values<2> first_terms(Index i) const {
    return {{w1[i] * ac[i], w1[i] * r[i]}};
  }
  HEATSEAM_INLINE fv::Values<4> second_terms(Index i) const {
    return {{w1[i] * ad[i], w2[i] * ac[i], w2[i] * ad[i], w2[i] * r[i]}};
  }

  /// Those of c and d, from the sums of second_terms().
  template <class Sums>
  HEATSEAM_INLINE static fv::Values<2> weights(First first, const Sums& second) {
    if (!(first.w1_ac > 0)) return {{1, 0}};
    const double curvature = second[2] - second[1] * second[0] / first.w1_ac;
    const double extra = curvature > 1e-12 * fabs(second[2]) ? second[3] / curvature : 0;
    return {{first.length() - extra * second[0] / first.w1_ac, extra}};
  }
};

/// Each takes its step in kernels of its own, once the cycle's result has been multiplied by A.
TwoSteps::First take_first_step(const TwoSteps& steps, const Communicator& ranks);
void take_second_step(const TwoSteps& steps, TwoSteps::First first, const Communicator& ranks);

}  // namespace heatseam::sparse

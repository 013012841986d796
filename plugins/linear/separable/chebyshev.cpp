#include "chebyshev.hpp"

#include <algorithm>
#include <cmath>

#include "stretches.hpp"

namespace heatseam::separable {
namespace {

/// Beyond this, taking the polynomial's roots one after another would amplify round-off.
constexpr int most_steps = 12;

/// One axis' share of the operator over the volume: four tables of `size` values.
struct Stencil {
  const double* values;
  Index size;

  HEATSEAM_INLINE double before(Index i) const { return values[i]; }
  HEATSEAM_INLINE double after(Index i) const { return values[size + i]; }
  HEATSEAM_INLINE double own(Index i) const { return values[2 * size + i]; }
  HEATSEAM_INLINE double inverse_width(Index i) const { return values[3 * size + i]; }
};

std::vector<double> tabulate(const Line& line, double conductivity) {
  const std::size_t n = line.width.size();
  std::vector<double> table(4 * n);
  for (Index i = 0; i < line.size(); ++i) {
    const double scale = conductivity / line.width[i];
    table[i] = scale * line.link(i);
    table[n + i] = scale * line.link(i + 1);
    table[2 * n + i] = table[i] + table[n + i] + scale * line.leak(i);
    table[3 * n + i] = 1 / line.width[i];
  }
  return table;
}

struct Sweep {
  Slab slab;
  Stencil x, y, z;
  double mass, length;
  const double* b;
  const double* in;
  double* out;

  /// The row beside this one on y (1) or z (2). Past the box's edge, where the coefficient is
  /// zero, it is the row itself. The ghosts are the layer below the slab and then the one above.
  HEATSEAM_INLINE const double* beside(Index row, Index position, int axis, int way) const {
    const Index cell = row * slab.count[0];
    if (position + way < 0 || position + way == slab.whole[axis]) return in + cell;
    const Index stride = axis == 1 ? slab.count[0] : slab.count[0] * slab.count[1];
    const Index local = position + way - slab.first[axis];
    if (local >= 0 && local < slab.count[axis]) return in + cell + way * stride;
    const Index skipped = way > 0 && slab.first[axis] > 0 ? stride : 0;
    return in + slab.rows() * slab.count[0] + skipped + cell % stride;
  }
};

/// out = length * b / volume
void first_step(const Sweep& s) {
  for_stretches(
      "chebyshev_start", s.slab.rows(), s.slab.count[0],
      KOKKOS_LAMBDA(Index row, Index first, Index last) {
        const double scale = s.length * s.y.inverse_width(s.slab.position(row, 1)) *
                             s.z.inverse_width(s.slab.position(row, 2));
        const Stencil x = s.x;
        const double* b = s.b + row * x.size;
        double* out = s.out + row * x.size;
        _Pragma("omp simd") for (Index i = first; i < last; ++i) {
          out[i] = scale * x.inverse_width(i) * b[i];
        }
      });
}

/// out = in + length * (b - A in) / volume
template <int dimension>
void next_step(const Sweep& s) {
  for_stretches(
      "chebyshev", s.slab.rows(), s.slab.count[0],
      KOKKOS_LAMBDA(Index row, Index first, Index last) {
        const Stencil x = s.x;
        const Index j = s.slab.position(row, 1), k = s.slab.position(row, 2);
        const double *b = s.b + row * x.size, *in = s.in + row * x.size;
        const double *south = s.beside(row, j, 1, -1), *north = s.beside(row, j, 1, 1);
        const double *below = s.beside(row, k, 2, -1), *above = s.beside(row, k, 2, 1);
        const double to_south = s.y.before(j), to_north = s.y.after(j);
        const double to_below = s.z.before(k), to_above = s.z.after(k);
        const double own = s.mass + s.y.own(j) + s.z.own(k), length = s.length;
        const double inverse_section = s.y.inverse_width(j) * s.z.inverse_width(k);
        double* out = s.out + row * x.size;
        const auto update = [&](Index i, double west, double east) __attribute__((always_inline)) {
          double residual = inverse_section * x.inverse_width(i) * b[i] - (own + x.own(i)) * in[i] +
                            x.before(i) * west + x.after(i) * east + to_south * south[i] +
                            to_north * north[i];
          if (dimension == 3) residual += to_below * below[i] + to_above * above[i];
          out[i] = in[i] + length * residual;
        };
        const Index end = x.size - 1;
        if (first == 0) update(0, 0, end > 0 ? in[1] : 0);
        const Index from = first > 0 ? first : 1, to = last < end ? last : end;
        _Pragma("omp simd") for (Index i = from; i < to; ++i) update(i, in[i - 1], in[i + 1]);
        if (last > end && end > 0) update(end, in[end - 1], 0);
      });
}

}  // namespace

void Chebyshev::prepare(const Model& model) {
  mass_ = highest_ = model.mass;
  spread_ = 1;
  std::array<std::vector<double>, 3> tables;
  for (int axis = 0; axis < 3; ++axis) {
    const Line& line = axis < mesh_.dimension ? model.lines[axis] : Line{{1.0}};
    const std::vector<double>& table = tables[axis] = tabulate(line, model.conductivity[axis]);
    const Stencil stencil{table.data(), line.size()};
    double radius = 0;  // Gershgorin's bound.
    for (Index i = 0; i < line.size(); ++i) {
      radius = std::max(radius, stencil.before(i) + stencil.own(i) + stencil.after(i));
    }
    highest_ += radius;
    spread_ *= std::sqrt(line.grading());
  }
  tables_.x = to_device("stencil", tables[0]);
  tables_.y = to_device("stencil", tables[1]);
  tables_.z = to_device("stencil", tables[2]);
}

std::optional<int> Chebyshev::steps_for(double reduction) const {
  if (mass_ <= 0) return std::nullopt;
  const double gain = std::acosh((highest_ + mass_) / (highest_ - mass_));
  const double steps = std::ceil(std::acosh(std::max(spread_ / reduction, 1.0)) / gain);
  if (!(steps <= most_steps)) return std::nullopt;
  return std::max(static_cast<int>(steps), 1);
}

void Chebyshev::solve(const Array& b, const Array& x, int steps) {
  if (other_.size() == 0) other_ = Array("chebyshev", mesh_.cells + mesh_.ghosts);
  const Slab slab(mesh_);
  const auto stencil = [&](int axis) { return Stencil{tables_[axis].data(), slab.whole[axis]}; };
  for (int step = 0; step < steps; ++step) {
    const bool into_x = (steps - step) % 2 == 1;
    const Array &in = into_x ? other_ : x, &out = into_x ? x : other_;
    const double root =
        0.5 * (highest_ + mass_ + (highest_ - mass_) * std::cos(M_PI * (step + 0.5) / steps));
    const Sweep sweep{slab,     stencil(0), stencil(1), stencil(2), mass_,
                      1 / root, b.data(),   in.data(),  out.data()};
    if (step == 0) {
      first_step(sweep);
      continue;
    }
    mesh_.exchange(in);
    (mesh_.dimension == 2 ? next_step<2> : next_step<3>)(sweep);
  }
}

}  // namespace heatseam::separable

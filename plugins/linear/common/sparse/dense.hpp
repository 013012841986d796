#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "heatseam/vec3.hpp"

// Arithmetic on the small dense matrices of a factorisation, on the host.
namespace heatseam::sparse {

using Offset = std::ptrdiff_t;

/// Columns of a dense matrix, `stride` apart.
struct Columns {
  const double* values;
  Offset stride;
  Index count, length;
};

template <int count>
inline void subtract_few(const double* a, Offset stride, Index length, const double* weights,
                         double* y) {
  std::array<double, count> w{};
  std::copy_n(weights, count, w.begin());
#pragma omp simd
  for (Index i = 0; i < length; ++i) {
    double rest = y[i];
#pragma GCC unroll 4
    for (int k = 0; k < count; ++k) rest -= w[k] * a[k * stride + i];
    y[i] = rest;
  }
}

/// y -= columns * weights, four columns at a time to spare loads and stores of y.
inline void subtract(Columns a, const double* weights, double* y) {
  Index k = 0;
  for (; k + 4 <= a.count; k += 4) {
    subtract_few<4>(a.values + k * a.stride, a.stride, a.length, weights + k, y);
  }
  const double* rest = a.values + k * a.stride;
  if (a.count - k == 3) subtract_few<3>(rest, a.stride, a.length, weights + k, y);
  if (a.count - k == 2) subtract_few<2>(rest, a.stride, a.length, weights + k, y);
  if (a.count - k == 1) subtract_few<1>(rest, a.stride, a.length, weights + k, y);
}

/// y -= transpose(columns) * x
inline void subtract_transposed(Columns a, const double* x, double* y) {
  for (Index k = 0; k < a.count; k += 2) {
    const double* one = a.values + k * a.stride;
    const double* two = k + 1 < a.count ? one + a.stride : one;
    double first = 0, second = 0;
#pragma omp simd reduction(+ : first, second) simdlen(4)
    for (Index i = 0; i < a.length; ++i) {
      first += one[i] * x[i];
      second += two[i] * x[i];
    }
    y[k] -= first;
    if (k + 1 < a.count) y[k + 1] -= second;
  }
}

/// One front's part in a solve.
struct Substitution {
  Index width, below;
  /// `width` columns of `width + below` entries, with the inverse pivots on the diagonal.
  const double* panel;
  const Index* later;  ///< The `below` unknowns that its columns reach.
  double *unknowns, *own;
};

/// Most fronts are this narrow, and too short to repay setting up a vectorised loop.
template <int width>
inline void forward_narrow(const Substitution& s) {
  const Offset size = width + s.below;
  std::array<double, width> own{};
#pragma GCC unroll 4
  for (int k = 0; k < width; ++k) {
    own[k] = s.own[k];
    for (int j = 0; j < k; ++j) own[k] -= s.panel[j * size + k] * own[j];
    s.own[k] = own[k] *= s.panel[k * size + k];
  }
  for (Index i = 0; i < s.below; ++i) {
    double value = s.unknowns[s.later[i]];
#pragma GCC unroll 4
    for (int k = 0; k < width; ++k) value -= s.panel[k * size + width + i] * own[k];
    s.unknowns[s.later[i]] = value;
  }
}

template <int width>
inline void backward_narrow(const Substitution& s) {
  const Offset size = width + s.below;
  std::array<double, width> sums{};
  for (Index i = 0; i < s.below; ++i) {
    const double value = s.unknowns[s.later[i]];
#pragma GCC unroll 4
    for (int k = 0; k < width; ++k) sums[k] += s.panel[k * size + width + i] * value;
  }
#pragma GCC unroll 4
  for (int k = width - 1; k >= 0; --k) {
    const double value = s.own[k] -= s.panel[k * size + k] * sums[k];
    for (int j = 0; j < k; ++j) sums[j] += s.panel[j * size + k] * value;
  }
}

/// `work` has room for the front's size.
inline void forward(const Substitution& s, double* work) {
  if (s.width == 1) return forward_narrow<1>(s);
  if (s.width == 2) return forward_narrow<2>(s);
  if (s.width == 3) return forward_narrow<3>(s);
  const Offset size = s.width + s.below;
  for (Index k = 0; k < s.width; ++k) {
    const double value = s.own[k] *= s.panel[k * size + k];
    for (Index i = k + 1; i < s.width; ++i) s.own[i] -= s.panel[k * size + i] * value;
  }
  std::fill_n(work, s.below, 0.0);
  subtract({s.panel + s.width, size, s.width, s.below}, s.own, work);
  for (Index i = 0; i < s.below; ++i) s.unknowns[s.later[i]] += work[i];
}

inline void backward(const Substitution& s, double* work) {
  if (s.width == 1) return backward_narrow<1>(s);
  if (s.width == 2) return backward_narrow<2>(s);
  if (s.width == 3) return backward_narrow<3>(s);
  const Offset size = s.width + s.below;
  double *sums = work, *later = work + s.width;
  for (Index i = 0; i < s.below; ++i) later[i] = s.unknowns[s.later[i]];
  std::fill_n(sums, s.width, 0.0);
  subtract_transposed({s.panel + s.width, size, s.width, s.below}, later, sums);
  for (Index k = s.width - 1; k >= 0; --k) {
    double sum = sums[k];
    for (Index i = s.width - 1; i > k; --i) sum -= s.panel[k * size + i] * s.own[i];
    s.own[k] += s.panel[k * size + k] * sum;
  }
}

}  // namespace heatseam::sparse

#include "sparse/factors.hpp"

#include <algorithm>
#include <cmath>

namespace heatseam::sparse {
namespace {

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
void subtract(Columns a, const double* weights, double* y) {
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
void subtract_transposed(Columns a, const double* x, double* y) {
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

std::size_t triangle_size(std::size_t n) { return n * (n + 1) / 2; }

}  // namespace

Factors::Factors(const Graph& graph)
    : gather_(graph),
      shared_plan_(fronts_of(gather_.whole())),
      plan_(*shared_plan_),
      inverse_pivot_(plan_.order.size()),
      unknowns_(plan_.order.size()),
      weights_(plan_.largest),
      gathered_(plan_.largest) {}

bool Factors::factorise(const Matrix& matrix) {
  const HostMatrix& whole = gather_.collect(matrix);
  sides_ = matrix.symmetric ? 1 : 2;
  const std::vector<Index> floating = floating_pieces(gather_.whole(), whole);
  sound_ = floating.empty() || matrix.singular;
  fixed_.assign(plan_.order.size(), false);
  for (const Index row : floating) fixed_[row] = true;
  for (int side = 0; side < sides_; ++side) {
    triangles_[side].panels.resize(plan_.panels);
    triangles_[side].front.resize(static_cast<std::size_t>(plan_.largest) * plan_.largest);
  }
  for (const Front& front : plan_.fronts) {
    for (int side = 0; side < sides_; ++side) assemble(front, whole, side);
    waiting_.resize(waiting_.size() - front.children);
    eliminate(front, whole);
    for (int side = 0; side < sides_; ++side) store(front, triangles_[side]);
    if (front.below > 0) waiting_.push_back(&front);
  }
  return sound_;
}

void Factors::assemble(const Front& front, const HostMatrix& matrix, int side) {
  const Offset size = front.size();
  double* dense = triangles_[side].front.data();
  std::fill_n(dense, size * size, 0.0);
  for (Index j = 0; j < front.width; ++j) {
    const Index unknown = front.first + j;
    double* column = dense + j * size;
    column[j] = matrix.diagonal[plan_.order[unknown]];
    for (Index k = plan_.first_entry[unknown]; k < plan_.first_entry[unknown + 1]; ++k) {
      column[plan_.entry_row[k]] += matrix[plan_.entry[k] ^ side];
    }
  }
  std::vector<double>& remainders = triangles_[side].remainders;
  for (Index n = 1; n <= front.children; ++n) {
    const Front& child = *waiting_[waiting_.size() - n];
    const Index* row = &plan_.in_parent[child.first_below];
    const std::size_t start = remainders.size() - triangle_size(child.below);
    const double* value = &remainders[start];
    for (Index j = 0; j < child.below; ++j) {
      double* column = dense + row[j] * size;
      for (Index i = j; i < child.below; ++i) column[row[i]] += *value++;
    }
    remainders.resize(start);
  }
}

void Factors::eliminate(const Front& front, const HostMatrix& matrix) {
  const Index size = front.size();
  const Offset stride = size;
  double* inverse = &inverse_pivot_[front.first];
  for (Index j = 0; j < size; ++j) {
    const Index done = std::min(j, front.width);
    for (int side = 0; side < sides_; ++side) {
      double* dense = triangles_[side].front.data() + j;
      const double* across = triangles_[sides_ - 1 - side].front.data() + j;
      for (Index k = 0; k < done; ++k) weights_[k] = across[k * stride] * inverse[k];
      subtract({dense, stride, done, size - j}, weights_.data(), dense + j * stride);
    }
    if (j >= front.width) continue;
    const Index row = plan_.order[front.first + j];
    const double pivot = triangles_[0].front[j * stride + j];
    const bool vanishes = !(std::abs(pivot) > 1e-14 * std::abs(matrix.diagonal[row]));
    inverse[j] = fixed_[row] || vanishes ? 0 : 1 / pivot;
    sound_ = sound_ && (fixed_[row] || !vanishes);
  }
}

void Factors::store(const Front& front, Triangle& triangle) {
  const Offset size = front.size();
  const double* dense = triangle.front.data();
  std::copy_n(dense, size * front.width, &triangle.panels[front.panel]);
  for (Index j = front.width; j < size; ++j) {
    const double* column = dense + j * size;
    triangle.remainders.insert(triangle.remainders.end(), column + j, column + size);
  }
}

inline void Factors::forward(const Front& front) {
  const Offset size = front.size();
  const double* panel = &triangles_[0].panels[front.panel];
  const Index* below = plan_.below.data() + front.first_below;
  double* all = unknowns_.data();
  double* own = all + front.first;
  for (Index k = 0; k < front.width; ++k) {
    const double value = own[k] *= inverse_pivot_[front.first + k];
    for (Index i = k + 1; i < front.width; ++i) own[i] -= panel[k * size + i] * value;
  }
  if (front.width == 1) {
    const double value = own[0];
    for (Index i = 0; i < front.below; ++i) all[below[i]] -= panel[1 + i] * value;
    return;
  }
  double* part = gathered_.data();
  std::fill_n(part, front.below, 0.0);
  subtract({panel + front.width, size, front.width, front.below}, own, part);
  for (Index i = 0; i < front.below; ++i) all[below[i]] += part[i];
}

inline void Factors::backward(const Front& front) {
  const Offset size = front.size();
  const double* panel = &triangles_[sides_ - 1].panels[front.panel];
  const Index* below = plan_.below.data() + front.first_below;
  double* all = unknowns_.data();
  double* own = all + front.first;
  if (front.width == 1) {
    double sum = 0;
    for (Index i = 0; i < front.below; ++i) sum += panel[1 + i] * all[below[i]];
    own[0] -= inverse_pivot_[front.first] * sum;
    return;
  }
  double* part = gathered_.data();
  double* sums = weights_.data();
  for (Index i = 0; i < front.below; ++i) part[i] = all[below[i]];
  std::fill_n(sums, front.width, 0.0);
  subtract_transposed({panel + front.width, size, front.width, front.below}, part, sums);
  for (Index k = front.width - 1; k >= 0; --k) {
    double sum = sums[k];
    for (Index i = front.width - 1; i > k; --i) sum -= panel[k * size + i] * own[i];
    own[k] += inverse_pivot_[front.first + k] * sum;
  }
}

void Factors::solve(const Array& b, const Array& x) {
  gather_.solve(b, x, [this](std::vector<double>& values) {
    for (std::size_t j = 0; j < values.size(); ++j) unknowns_[j] = values[plan_.order[j]];
    for (const Front& front : plan_.fronts) forward(front);
    for (auto front = plan_.fronts.rbegin(); front != plan_.fronts.rend(); ++front) {
      backward(*front);
    }
    for (std::size_t j = 0; j < values.size(); ++j) values[plan_.order[j]] = unknowns_[j];
  });
}

}  // namespace heatseam::sparse

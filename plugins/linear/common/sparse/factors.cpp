#include "sparse/factors.hpp"

#include <algorithm>
#include <cmath>

#include "sparse/dense.hpp"

namespace heatseam::sparse {
namespace {

std::size_t triangle_size(std::size_t n) { return n * (n + 1) / 2; }

}  // namespace

Factors::Factors(const Graph& graph)
    : gather_(graph),
      shared_plan_(fronts_of(gather_.whole())),
      plan_(*shared_plan_),
      inverse_pivot_(plan_.largest),
      unknowns_(plan_.order.size()),
      work_(plan_.largest) {}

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
  double* inverse = inverse_pivot_.data();
  for (Index j = 0; j < size; ++j) {
    const Index done = std::min(j, front.width);
    for (int side = 0; side < sides_; ++side) {
      double* dense = triangles_[side].front.data() + j;
      const double* across = triangles_[sides_ - 1 - side].front.data() + j;
      for (Index k = 0; k < done; ++k) work_[k] = across[k * stride] * inverse[k];
      subtract({dense, stride, done, size - j}, work_.data(), dense + j * stride);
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
  double* panel = &triangle.panels[front.panel];
  std::copy_n(dense, size * front.width, panel);
  for (Index k = 0; k < front.width; ++k) panel[k * size + k] = inverse_pivot_[k];
  for (Index j = front.width; j < size; ++j) {
    const double* column = dense + j * size;
    triangle.remainders.insert(triangle.remainders.end(), column + j, column + size);
  }
}

Substitution Factors::step(const Front& front, int side) {
  return {front.width,
          front.below,
          &triangles_[side].panels[front.panel],
          plan_.later.data() + front.first_below,
          unknowns_.data(),
          unknowns_.data() + front.first};
}

void Factors::solve(const Array& b, const Array& x) {
  gather_.solve(b, x, [this](std::vector<double>& values) {
    for (std::size_t j = 0; j < values.size(); ++j) unknowns_[j] = values[plan_.order[j]];
    for (const Front& front : plan_.substitutions) forward(step(front, 0), work_.data());
    for (auto front = plan_.substitutions.rbegin(); front != plan_.substitutions.rend(); ++front) {
      backward(step(*front, sides_ - 1), work_.data());
    }
    for (std::size_t j = 0; j < values.size(); ++j) values[plan_.order[j]] = unknowns_[j];
  });
}

}  // namespace heatseam::sparse

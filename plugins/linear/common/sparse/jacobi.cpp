#include "sparse/jacobi.hpp"

#include <algorithm>

#include "heatseam/fv/loops.hpp"
#include "heatseam/threads.hpp"

namespace heatseam::sparse {
namespace {

void fill(Index size, SlicedRows rows, const Index* entry, const Matrix& matrix, float* value,
          double* diagonal, double* inverse) {
  const Entries entries(matrix);
  const double* own = matrix.diagonal.data();
  fv::for_each(
      "jacobi_rows", 0, size, KOKKOS_LAMBDA(Index i) {
        double d = own[i];
        rows.each_place(i, [&](Index k) {
          const double exact = entries[entry[k]];
          d += exact - (value[k] = static_cast<float>(exact));
        });
        diagonal[i] = d;
        inverse[i] = d != 0 ? 1 / d : 0;
      });
}

}  // namespace

void launch(const Pass& pass) {
  constexpr std::array names{"level_store", "jacobi", "level_product", "restrict", "coarsest"};
  fv::for_each(names[pass.kind], 0, pass.rows, pass);
}

Jacobi::Jacobi(const Graph& graph)
    : size_(graph.rows),
      has_ghosts_(graph.ghosts() > 0),
      diagonal_("diagonal", graph.rows),
      inverse_("inverse_diagonal", graph.rows),
      other_("sweep", graph.rows + graph.ghosts()),
      exchange_(graph) {
  constexpr Index slice = SlicedRows::slice;
  const Adjacency adjacency(graph);
  const auto length = [&](Index row) { return adjacency.first[row + 1] - adjacency.first[row]; };
  std::vector<Index> first{0};
  for (Index start = 0; start < size_; start += slice) {
    Index longest = 0;
    for (Index row = start; row < std::min(start + slice, size_); ++row)
      longest = std::max(longest, length(row));
    first.push_back(first.back() + longest * slice);
  }
  std::vector<Index> column(first.back()), entry(first.back());
  for_each_on_host("slice rows", size_, [&](Index row) {
    Index from = adjacency.first[row];
    for (Index k = first[row / slice] + row % slice; k < first[row / slice + 1]; k += slice) {
      const bool is_padding = from == adjacency.first[row + 1];
      column[k] = is_padding ? row : adjacency.column[from];
      entry[k] = is_padding ? -1 : adjacency.entry[from++];
    }
  });
  first_ = to_device("first", first);
  column_ = to_device("column", column);
  entry_ = to_device("entry", entry);
  value_ = ArrayOf<float>("value", entry.size());
}

SlicedRows Jacobi::rows() const {
  return {first_.data(), column_.data(), value_.data(), diagonal_.data(), inverse_.data()};
}

void Jacobi::update(const Matrix& matrix) {
  fill(size_, rows(), entry_.data(), matrix, value_.data(), diagonal_.data(), inverse_.data());
}

Pass Jacobi::pass(Pass::Kind kind, const Array& in) {
  if (in.size() > 0) exchange_(in);
  return {kind, size_, rows(), {in.data()}};
}

const Array& Jacobi::spare(const Array& x, std::size_t sweeps) const {
  return sweeps % 2 == 0 ? x : other_;
}

void Jacobi::sweep(Unstored start, const std::vector<double>& weights, const Array& b,
                   const Array& x, const Runner& run) {
  // Other ranks need the start's values themselves.
  if (!start.is_stored() && (has_ghosts_ || weights.empty())) {
    double* stored = spare(x, weights.size()).data();
    run({Pass::store, size_, {}, start, nullptr, stored});
    start = {stored};
  }
  for (std::size_t n = 0; n < weights.size(); ++n) {
    Pass next = pass(Pass::sweep, spare(x, weights.size() - n));
    if (n == 0) next.in = start;
    next.b = b.data();
    next.out = spare(x, weights.size() - n - 1).data();
    next.weight = weights[n];
    run(next);
  }
}

void Jacobi::relax(std::vector<double> weights, const Array& b, const Array& x, const Runner& run) {
  const Unstored first{b.data(), inverse_.data(), weights.front()};
  weights.erase(weights.begin());
  sweep(first, weights, b, x, run);
}

}  // namespace heatseam::sparse

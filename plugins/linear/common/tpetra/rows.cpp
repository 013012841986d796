#include "tpetra/rows.hpp"

#include <algorithm>

#include "heatseam/fv/loops.hpp"
#include "heatseam/threads.hpp"

namespace heatseam::tpetra {

Pattern::Pattern(const sparse::Adjacency& adjacency) : first{0} {
  const auto rows = static_cast<Index>(adjacency.first.size() - 1);
  column.reserve(adjacency.column.size() + rows);
  for (Index row = 0; row < rows; ++row) {
    column.push_back(row);
    column.insert(column.end(), adjacency.column.begin() + adjacency.first[row],
                  adjacency.column.begin() + adjacency.first[row + 1]);
    const auto begin = column.begin() + static_cast<std::ptrdiff_t>(first.back());
    std::sort(begin, column.end());
    column.erase(std::unique(begin, column.end()), column.end());
    first.push_back(column.size());
  }
}

Rows::Rows(const sparse::Graph& graph, const sparse::Adjacency& adjacency, const Pattern& pattern)
    : ranks_(graph.ranks),
      size_(graph.rows),
      first_value_(
          to_device("first", std::vector<Index>(pattern.first.begin(), pattern.first.end()))),
      first_entry_(to_device("first", adjacency.first)),
      entry_(to_device("entry", adjacency.entry)) {
  std::vector<Index> diagonal_place(size_), place(adjacency.entry.size());
  for_each_on_host("place entries", size_, [&](Index row) {
    const Index* all = pattern.column.data();
    const auto place_of = [&](Index column) {
      return static_cast<Index>(
          std::lower_bound(all + pattern.first[row], all + pattern.first[row + 1], column) - all);
    };
    diagonal_place[row] = place_of(row);
    for (Index k = adjacency.first[row]; k < adjacency.first[row + 1]; ++k)
      place[k] = place_of(adjacency.column[k]);
  });
  diagonal_place_ = to_device("diagonal_place", diagonal_place);
  place_ = to_device("place", place);
}

void Rows::fill(const Matrix& matrix, double leak, double* values) const {
  const sparse::Entries entries(matrix);
  const double* diagonal = matrix.diagonal.data();
  const Index *first_value = first_value_.data(), *diagonal_place = diagonal_place_.data();
  const Index *first_entry = first_entry_.data(), *entry = entry_.data(), *place = place_.data();
  fv::for_each(
      "compress_rows", 0, size_, KOKKOS_LAMBDA(Index i) {
        for (Index k = first_value[i]; k < first_value[i + 1]; ++k) values[k] = 0;
        const double own = diagonal[i];
        values[diagonal_place[i]] = leak == 0 ? own : own > 0 ? own * (1 + leak) : 1;
        for (Index k = first_entry[i]; k < first_entry[i + 1]; ++k)
          values[place[k]] += entries[entry[k]];
      });
}

Drift Rows::drift(const double* earlier, const double* values) const {
  const Index *first = first_value_.data(), *diagonal_place = diagonal_place_.data();
  const double worst_row = fv::max_of(
      "drift", 0, size_, KOKKOS_LAMBDA(Index i) {
        double change = 0;
        for (Index k = first[i]; k < first[i + 1]; ++k) change += fabs(values[k] - earlier[k]);
        const double then = fabs(earlier[diagonal_place[i]]), now = fabs(values[diagonal_place[i]]);
        return change == 0 ? 0 : fv::or_infinite(change / (2 * (now < then ? now : then)));
      });
  std::array<double, 3> leaks = fv::sums_of<3>(
      "drift", 0, size_, KOKKOS_LAMBDA(Index i) {
        double then = 0, now = 0;
        for (Index k = first[i]; k < first[i + 1]; ++k) {
          then += earlier[k];
          now += values[k];
        }
        const double noise = 1e-12 * fabs(values[diagonal_place[i]]);
        const double change = fabs(now - then);
        return fv::Values<3>{{change > noise ? change : 0, fabs(then), fabs(now)}};
      });
  ranks_.sum(leaks.data(), leaks.size());
  return {ranks_.max(worst_row), leaks[0] == 0 ? 0 : leaks[0] / std::min(leaks[1], leaks[2])};
}

void copy(Index size, const double* from, double* to) {
  fv::for_each(
      "copy", 0, size, KOKKOS_LAMBDA(Index i) { to[i] = from[i]; });
}

void multiply_dense(Index rows, Index columns, const double* a, const double* x, double* y) {
  fv::for_each(
      "dense_product", 0, rows, KOKKOS_LAMBDA(Index i) {
        const double* row = a + GlobalIndex{i} * columns;
        double sum = 0;
        for (Index j = 0; j < columns; ++j) sum += row[j] * x[j];
        y[i] = sum;
      });
}

}  // namespace heatseam::tpetra

#include "sparse/dilu.hpp"

#include <algorithm>
#include <numeric>

namespace heatseam::sparse {
namespace {

constexpr Index zero_entry = -1;

/// The length that nineteen rows in twenty do not exceed.
Index usual_length(const Index* lengths, Index rows) {
  std::vector<Index> count;
  for (Index row = 0; row < rows; ++row) {
    if (lengths[row] >= static_cast<Index>(count.size())) count.resize(lengths[row] + 1);
    ++count[lengths[row]];
  }
  std::partial_sum(count.begin(), count.end(), count.begin());
  return static_cast<Index>(
      std::upper_bound(count.begin(), count.end(), GlobalIndex{rows} * 19 / 20) - count.begin());
}

/// `way` is -1 for the lower triangle and 1 for the upper.
Dilu::Triangle lay_out(const Adjacency& adjacency, const Shares& blocks, int way) {
  std::vector<Index> next_entry(blocks.size, zero_entry), first(blocks.size + 1);
  const auto each_far = [&](Index row, Index begin, Index end, const auto& visit) {
    for (Index k = adjacency.first[row]; k < adjacency.first[row + 1]; ++k) {
      const Index other = adjacency.column[k];
      if (other < begin || other >= end || (other - row) * way < 0) continue;
      if (other == row + way && next_entry[row] == zero_entry) next_entry[row] = adjacency.entry[k];
      if (adjacency.entry[k] != next_entry[row]) visit(other, adjacency.entry[k]);
    }
  };
  // A sweep has set the row that it starts from before any padding reads it.
  const auto start = [&](int n) { return way < 0 ? blocks.begin(n) : blocks.end(n) - 1; };
  side_by_side("measure triangle", blocks.count, [&](int n) {
    const Index begin = blocks.begin(n), end = blocks.end(n), bare = start(n);
    Index* length = first.data() + 1;
    for (Index row = begin; row < end; ++row) {
      each_far(row, begin, end, [&](Index /*column*/, Index /*entry*/) { ++length[row]; });
    }
    const Index usual = usual_length(length + begin, end - begin);
    for (Index row = begin; row < end; ++row)
      length[row] = row == bare ? 0 : std::max(length[row], usual);
  });
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<Index> column(first.back()), entry(first.back(), zero_entry);
  side_by_side("fill triangle", blocks.count, [&](int n) {
    const Index begin = blocks.begin(n), end = blocks.end(n);
    std::fill(column.begin() + first[begin], column.begin() + first[end], start(n));
    for (Index row = begin; row < end; ++row) {
      Index slot = first[row];
      each_far(row, begin, end, [&](Index other, Index index) {
        column[slot] = other;
        entry[slot++] = index;
      });
    }
  });
  return {to_device("first", first),
          to_device("column", column),
          to_device("entry", entry),
          to_device("next_entry", next_entry),
          ArrayOf<float>("value", entry.size()),
          ArrayOf<float>("next_value", blocks.size)};
}

Dilu::Rim rim_of(const Adjacency& adjacency, const Shares& blocks) {
  std::vector<Index> first_of_block, row, first{0}, column, entry;
  for (int n = 0; n < blocks.count; ++n) {
    first_of_block.push_back(static_cast<Index>(row.size()));
    const Index begin = blocks.begin(n), end = blocks.end(n);
    for (Index i = begin; i < end; ++i) {
      for (Index k = adjacency.first[i]; k < adjacency.first[i + 1]; ++k) {
        if (adjacency.column[k] >= begin && adjacency.column[k] < end) continue;
        column.push_back(adjacency.column[k]);
        entry.push_back(adjacency.entry[k]);
      }
      if (static_cast<Index>(column.size()) == first.back()) continue;
      row.push_back(i);
      first.push_back(static_cast<Index>(column.size()));
    }
  }
  row.push_back(blocks.size);
  return {to_device("first_of_block", first_of_block), to_device("rim", row),
          to_device("first", first), to_device("column", column), to_device("entry", entry)};
}

Dilu::Layout layout_of(const Graph& graph) {
  const Adjacency adjacency(graph);
  const Shares blocks(graph.rows);
  return {blocks,
          lay_out(adjacency, blocks, -1),
          lay_out(adjacency, blocks, 1),
          rim_of(adjacency, blocks),
          Array("diagonal", graph.rows),
          Array("inverse_pivot", graph.rows)};
}

/// A Triangle as kernels see it.
struct Half {
  const Index *first, *column, *entry, *next_entry;
  float *value, *next;

  explicit Half(const Dilu::Triangle& t)
      : first(t.first.data()),
        column(t.column.data()),
        entry(t.entry.data()),
        next_entry(t.next_entry.data()),
        value(t.value.data()),
        next(t.next_value.data()) {}

  /// `start` less the row times x, leaving out the entry next to the diagonal.
  HEATSEAM_INLINE double less_far(double start, Index i, const double* x) const {
    for (Index k = first[i]; k < first[i + 1]; ++k) start -= value[k] * x[column[k]];
    return start;
  }

  /// Copies a row, and returns what rounding took from its sum.
  HEATSEAM_INLINE double fill(Index i, Entries entries) const {
    const double beside = entries[next_entry[i]];
    double lost = beside - (next[i] = static_cast<float>(beside));
    for (Index k = first[i]; k < first[i + 1]; ++k) {
      const double far = entries[entry[k]];
      lost += far - (value[k] = static_cast<float>(far));
    }
    return lost;
  }
};

/// With A = L + D + U, DILU is M = (P + L) P^-1 (P + U), where P makes the diagonals agree.
struct Rows {
  Shares blocks;
  Half lower, upper;
  double *diagonal, *inverse;
  const Index *rim_of_block, *rim_row, *rim_first, *rim_column, *rim_entry;
  Entries entries;

  Rows(const Dilu::Layout& layout, const Matrix& matrix)
      : blocks(layout.blocks),
        lower(layout.lower),
        upper(layout.upper),
        diagonal(layout.diagonal.data()),
        inverse(layout.inverse_pivot.data()),
        rim_of_block(layout.rim.first_of_block.data()),
        rim_row(layout.rim.row.data()),
        rim_first(layout.rim.first.data()),
        rim_column(layout.rim.column.data()),
        rim_entry(layout.rim.entry.data()),
        entries(matrix) {}

  /// `start` less row i times x. A block's rows are to be taken in order, with `rim` from
  /// rim_of_block on.
  HEATSEAM_INLINE double less_row(double start, Index i, Index& rim, const double* x) const {
    if (i == rim_row[rim]) {
      for (Index k = rim_first[rim]; k < rim_first[rim + 1]; ++k)
        start -= entries[rim_entry[k]] * x[rim_column[k]];
      ++rim;
    }
    start -= diagonal[i] * x[i] + lower.next[i] * x[i > 0 ? i - 1 : i] +
             upper.next[i] * x[i + 1 < blocks.size ? i + 1 : i];
    return upper.less_far(lower.less_far(start, i, x), i, x);
  }

  /// y = (P + L)^-1 b on a block, where b(i) is called once, before y[i] is set.
  template <class Source>
  HEATSEAM_INLINE void forward(int block, const Source& b, double* y) const {
    double last = 0;
    for (Index i = blocks.begin(block), end = blocks.end(block); i < end; ++i) {
      const double p = inverse[i];
      y[i] = last = fma(-p * lower.next[i], last, p * lower.less_far(b(i), i, y));
    }
  }

  /// y = (P + U)^-1 P y on a block. Each new value is passed to `done`.
  template <class Sink>
  HEATSEAM_INLINE void backward(int block, double* y, const Sink& done) const {
    double last = 0;
    for (Index i = blocks.end(block) - 1, begin = blocks.begin(block); i >= begin; --i) {
      const double p = inverse[i];
      y[i] = last = fma(-p * upper.next[i], last, y[i] + p * upper.less_far(0, i, y));
      done(i, last);
    }
  }
};

template <class Body>
void each_block(const char* name, const Rows& a, const Body& body) {
  Kokkos::parallel_for(name, Kokkos::RangePolicy<Kokkos::IndexType<int>>(0, a.blocks.count), body);
}

void find_pivots(Rows a, const double* diagonal) {
  each_block(
      "dilu_pivots", a, KOKKOS_LAMBDA(int block) {
        double last = 0;
        for (Index i = a.blocks.begin(block), end = a.blocks.end(block); i < end; ++i) {
          const double d = diagonal[i] + a.lower.fill(i, a.entries) + a.upper.fill(i, a.entries);
          double pivot = a.diagonal[i] = d;
          for (Index k = a.lower.first[i]; k < a.lower.first[i + 1]; ++k) {
            pivot -=
                a.lower.value[k] * a.entries[a.lower.entry[k] ^ 1] * a.inverse[a.lower.column[k]];
          }
          pivot -= a.lower.next[i] * a.entries[a.lower.next_entry[i] ^ 1] * last;
          // The last pivot of a singular chain vanishes.
          if (pivot * d <= 1e-8 * d * d) pivot = d != 0 ? d : HUGE_VAL;
          a.inverse[i] = last = 1 / pivot;
        }
      });
}

void solve(Rows a, const double* b, double* x) {
  each_block(
      "dilu", a, KOKKOS_LAMBDA(int block) {
        a.forward(
            block, [=](Index i) { return b[i]; }, x);
        a.backward(block, x, [](Index /*row*/, double /*value*/) {});
      });
}

/// It takes two kernels, since no block may change x while another reads it.
void step(Rows a, const double* b, double* x, double* scratch) {
  each_block(
      "dilu_forward", a, KOKKOS_LAMBDA(int block) {
        Index rim = a.rim_of_block[block];
        a.forward(
            block, [&](Index i) { return a.less_row(b[i], i, rim, x); }, scratch);
      });
  each_block(
      "dilu_backward", a, KOKKOS_LAMBDA(int block) {
        a.backward(block, scratch, [=](Index i, double change) { x[i] += change; });
      });
}

/// y = b - A x, or with no b, y = A x.
template <bool HasB>
void apply(const char* name, Rows a, const double* b, const double* x, double* y) {
  each_block(
      name, a, KOKKOS_LAMBDA(int block) {
        Index rim = a.rim_of_block[block];
        for (Index i = a.blocks.begin(block), end = a.blocks.end(block); i < end; ++i)
          y[i] = HasB ? a.less_row(b[i], i, rim, x) : -a.less_row(0, i, rim, x);
      });
}

}  // namespace

Dilu::Dilu(const Graph& graph) : layout_(layout_of(graph)), exchange_(graph) {}

void Dilu::update(const Matrix& matrix) {
  matrix_ = matrix;
  find_pivots({layout_, matrix_}, matrix.diagonal.data());
}

void Dilu::relax(const Array& b, const Array& x) { solve({layout_, matrix_}, b.data(), x.data()); }

void Dilu::improve(const Array& b, const Array& x, const Array& scratch) {
  exchange_(x);
  step({layout_, matrix_}, b.data(), x.data(), scratch.data());
}

void Dilu::residual(const Array& b, const Array& x, const Array& r) {
  exchange_(x);
  apply<true>("level_residual", {layout_, matrix_}, b.data(), x.data(), r.data());
}

void Dilu::multiply(const Array& x, const Array& y) {
  exchange_(x);
  apply<false>("level_product", {layout_, matrix_}, nullptr, x.data(), y.data());
}

}  // namespace heatseam::sparse

#include "sparse/smoother.hpp"

#include <algorithm>

#include "heatseam/fv/loops.hpp"

namespace heatseam::sparse {
namespace {

constexpr Index zero_entry = -1;

/// The length that nineteen rows in twenty do not exceed.
Index usual_length(std::vector<Index> lengths) {
  if (lengths.empty()) return 0;
  const auto usual = lengths.begin() + static_cast<std::ptrdiff_t>(lengths.size() * 19 / 20);
  std::nth_element(lengths.begin(), usual, lengths.end());
  return *usual;
}

/// `way` is -1 for the lower triangle and 1 for the upper.
Smoother::Triangle lay_out(const Adjacency& adjacency, Index rows, int way) {
  std::vector<Index> next_entry(rows, zero_entry), lengths(rows);
  const auto each_far = [&](Index row, const auto& visit) {
    for (Index k = adjacency.first[row]; k < adjacency.first[row + 1]; ++k) {
      const Index other = adjacency.column[k];
      if (other >= rows || (other - row) * way < 0) continue;
      if (other == row + way && next_entry[row] == zero_entry) next_entry[row] = adjacency.entry[k];
      if (adjacency.entry[k] != next_entry[row]) visit(other, adjacency.entry[k]);
    }
  };
  for (Index row = 0; row < rows; ++row) {
    each_far(row, [&](Index /*column*/, Index /*entry*/) { ++lengths[row]; });
  }
  const Index usual = usual_length(lengths);
  const Index start = way < 0 ? 0 : rows - 1;  // A sweep has set it before any padding reads it.
  std::vector<Index> first(rows + 1);
  for (Index row = 0; row < rows; ++row) {
    first[row + 1] = first[row] + (row == start ? 0 : std::max(lengths[row], usual));
  }
  std::vector<Index> column(first.back(), start), entry(first.back(), zero_entry);
  for (Index row = 0; row < rows; ++row) {
    Index slot = first[row];
    each_far(row, [&](Index other, Index index) {
      column[slot] = other;
      entry[slot++] = index;
    });
  }
  return {to_device("first", first),
          to_device("column", column),
          to_device("entry", entry),
          to_device("next_entry", next_entry),
          ArrayOf<float>("value", entry.size()),
          ArrayOf<float>("next_value", rows)};
}

Smoother::Rim rim_of(const Adjacency& adjacency, Index rows) {
  std::vector<Index> row, first{0}, column, entry;
  for (Index i = 0; i < rows; ++i) {
    for (Index k = adjacency.first[i]; k < adjacency.first[i + 1]; ++k) {
      if (adjacency.column[k] < rows) continue;
      column.push_back(adjacency.column[k]);
      entry.push_back(adjacency.entry[k]);
    }
    if (static_cast<Index>(column.size()) == first.back()) continue;
    row.push_back(i);
    first.push_back(static_cast<Index>(column.size()));
  }
  return {to_device("rim", row), to_device("first", first), to_device("column", column),
          to_device("entry", entry)};
}

struct Entries {
  const double *upper, *lower;

  HEATSEAM_INLINE double operator[](Index entry) const {
    // In one expression, GCC 12 gets the index wrong under UndefinedBehaviorSanitizer.
    const double* half = entry & 1 ? lower : upper;
    return entry < 0 ? 0 : half[entry >> 1];
  }
};

/// A Triangle as kernels see it.
struct Half {
  const Index *first, *column, *entry, *next_entry;
  float *value, *next;

  explicit Half(const Smoother::Triangle& t)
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

/// Runs a loop whose steps depend on each other, as a kernel of one thread.
template <class Body>
void in_sequence(const char* name, const Body& body) {
  Kokkos::parallel_for(
      name, 1, KOKKOS_LAMBDA(int /*thread*/) { body(); });
}

/// With A = L + D + U, DILU is M = (P + L) P^-1 (P + U), where P makes the diagonals agree.
struct Rows {
  Index size;
  Half lower, upper;
  double *diagonal, *inverse;

  /// `start` less row i times x, leaving out the ghosts.
  HEATSEAM_INLINE double less_row(double start, Index i, const double* x) const {
    start -= diagonal[i] * x[i] + lower.next[i] * x[i > 0 ? i - 1 : i] +
             upper.next[i] * x[i + 1 < size ? i + 1 : i];
    return upper.less_far(lower.less_far(start, i, x), i, x);
  }

  /// y = (P + L)^-1 b, where b(i) is called once, before y[i] is set.
  template <class Source>
  HEATSEAM_INLINE void forward(const Source& b, double* y) const {
    double last = 0;
    for (Index i = 0; i < size; ++i) {
      const double p = inverse[i];
      y[i] = last = fma(-p * lower.next[i], last, p * lower.less_far(b(i), i, y));
    }
  }

  /// y = (P + U)^-1 P y. Each new value is passed to `done`.
  template <class Sink>
  HEATSEAM_INLINE void backward(double* y, const Sink& done) const {
    double last = 0;
    for (Index i = size - 1; i >= 0; --i) {
      const double p = inverse[i];
      y[i] = last = fma(-p * upper.next[i], last, y[i] + p * upper.less_far(0, i, y));
      done(i, last);
    }
  }
};

template <class Body>
void each_row(const char* name, Index rows, const Body& body) {
  Kokkos::parallel_for(name, Kokkos::RangePolicy<Kokkos::IndexType<Index>>(0, rows), body);
}

void fill_for_dilu(Rows a, const double* diagonal, Entries entries) {
  in_sequence(
      "dilu_pivots", KOKKOS_LAMBDA() {
        double last = 0;
        for (Index i = 0; i < a.size; ++i) {
          const double d = diagonal[i] + a.lower.fill(i, entries) + a.upper.fill(i, entries);
          double pivot = a.diagonal[i] = d;
          for (Index k = a.lower.first[i]; k < a.lower.first[i + 1]; ++k) {
            pivot -=
                a.lower.value[k] * entries[a.lower.entry[k] ^ 1] * a.inverse[a.lower.column[k]];
          }
          pivot -= a.lower.next[i] * entries[a.lower.next_entry[i] ^ 1] * last;
          // The last pivot of a singular chain vanishes.
          if (pivot * d <= 1e-8 * d * d) pivot = d != 0 ? d : HUGE_VAL;
          a.inverse[i] = last = 1 / pivot;
        }
      });
}

void fill_for_jacobi(Rows a, const double* diagonal, Entries entries) {
  each_row(
      "jacobi_pivots", a.size, KOKKOS_LAMBDA(Index i) {
        const double d = diagonal[i] + a.lower.fill(i, entries) + a.upper.fill(i, entries);
        a.diagonal[i] = d;
        a.inverse[i] = d != 0 ? 0.8 / d : 0;
      });
}

/// x = M^-1 b
void solve_dilu(Rows a, const double* b, double* x) {
  in_sequence(
      "dilu", KOKKOS_LAMBDA() {
        a.forward([=](Index i) { return b[i]; }, x);
        a.backward(x, [](Index /*row*/, double /*value*/) {});
      });
}

/// x += M^-1 (b - A x), leaving out the ghosts. `b` may be `scratch`.
void improve_dilu(Rows a, const double* b, double* x, double* scratch) {
  in_sequence(
      "dilu_step", KOKKOS_LAMBDA() {
        a.forward([=](Index i) { return a.less_row(b[i], i, x); }, scratch);
        a.backward(scratch, [=](Index i, double change) { x[i] += change; });
      });
}

/// x = b / D, damped, or x += that.
template <bool add>
void step_jacobi(Rows a, const double* b, double* x) {
  fv::for_each(
      "jacobi", 0, a.size,
      KOKKOS_LAMBDA(Index i) { x[i] = (add ? x[i] : 0) + a.inverse[i] * b[i]; });
}

/// y = b - A x, or with no b, y = A x. It leaves out the ghosts.
void apply_rows(Rows a, const double* b, const double* x, double* y) {
  if (b == nullptr) {
    each_row(
        "level_product", a.size, KOKKOS_LAMBDA(Index i) { y[i] = -a.less_row(0, i, x); });
  } else {
    each_row(
        "level_residual", a.size, KOKKOS_LAMBDA(Index i) { y[i] = a.less_row(b[i], i, x); });
  }
}

void apply_rim(const Smoother::Rim& rim, Entries entries, double sign, const double* x, double* y) {
  each_row(
      "level_rim", static_cast<Index>(rim.row.size()), KOKKOS_LAMBDA(Index n) {
        for (Index k = rim.first(n); k < rim.first(n + 1); ++k) {
          y[rim.row(n)] += sign * entries[rim.entry(k)] * x[rim.column(k)];
        }
      });
}

void copy_rows(Index size, const double* x, double* y) {
  fv::for_each(
      "level_copy", 0, size, KOKKOS_LAMBDA(Index i) { y[i] = x[i]; });
}

Rows rows_of(const Smoother::Layout& layout) {
  return {static_cast<Index>(layout.diagonal.size()), Half(layout.lower), Half(layout.upper),
          layout.diagonal.data(), layout.inverse_pivot.data()};
}

Smoother::Layout layout_of(const Graph& graph) {
  const Adjacency adjacency(graph);
  return {lay_out(adjacency, graph.rows, -1), lay_out(adjacency, graph.rows, 1),
          rim_of(adjacency, graph.rows), Array("diagonal", graph.rows),
          Array("inverse_pivot", graph.rows)};
}

Smoothing read_smoothing(Parameters& parameters) {
  const std::string name = parameters.choice(
      "smoother", {"automatic", "dilu", "jacobi"},
      "DILU is stronger but sequential. `automatic` takes it on a CPU, and Jacobi on a GPU.");
  return name == "dilu" || (name == "automatic" && fv::on_host) ? Smoothing::dilu
                                                                : Smoothing::jacobi;
}

}  // namespace

SmoothedSettings::SmoothedSettings(Parameters& parameters)
    : smoothing(read_smoothing(parameters)),
      max_iterations(parameters.integer("max_iterations", 500, Range::at_least(1),
                                        "The most Krylov iterations in one solve.")) {}

Smoother::Smoother(const Graph& graph, Smoothing smoothing)
    : smoothing_(smoothing),
      layout_(layout_of(graph)),
      exchange_(graph),
      work_("jacobi", smoothing == Smoothing::jacobi ? graph.rows : 0) {}

void Smoother::update(const Matrix& matrix) {
  matrix_ = matrix;
  const auto fill = smoothing_ == Smoothing::dilu ? fill_for_dilu : fill_for_jacobi;
  fill(rows_of(layout_), matrix.diagonal.data(), {matrix.upper.data(), matrix.lower.data()});
}

void Smoother::relax(const Array& b, const Array& x) {
  const Rows rows = rows_of(layout_);
  if (smoothing_ == Smoothing::dilu) return solve_dilu(rows, b.data(), x.data());
  step_jacobi<false>(rows, b.data(), x.data());
  residual(b, x, work_);
  step_jacobi<true>(rows, work_.data(), x.data());
}

void Smoother::improve(const Array& b, const Array& x, const Array& scratch) {
  const Rows rows = rows_of(layout_);
  if (smoothing_ == Smoothing::jacobi) {
    for (int sweep = 0; sweep < 2; ++sweep) {
      residual(b, x, scratch);
      step_jacobi<true>(rows, scratch.data(), x.data());
    }
  } else if (layout_.rim.row.size() == 0) {
    improve_dilu(rows, b.data(), x.data(), scratch.data());
  } else {
    copy_rows(rows.size, b.data(), scratch.data());
    add_rim(-1, x, scratch);
    improve_dilu(rows, scratch.data(), x.data(), scratch.data());
  }
}

void Smoother::residual(const Array& b, const Array& x, const Array& r) {
  apply_rows(rows_of(layout_), b.data(), x.data(), r.data());
  add_rim(-1, x, r);
}

void Smoother::multiply(const Array& x, const Array& y) {
  apply_rows(rows_of(layout_), nullptr, x.data(), y.data());
  add_rim(1, x, y);
}

void Smoother::add_rim(double sign, const Array& x, const Array& y) {
  if (layout_.rim.row.size() == 0) return;
  exchange_(x);
  apply_rim(layout_.rim, {matrix_.upper.data(), matrix_.lower.data()}, sign, x.data(), y.data());
}

}  // namespace heatseam::sparse

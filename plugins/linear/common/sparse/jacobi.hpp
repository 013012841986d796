#pragma once

#include <functional>

#include "sparse/graph.hpp"

namespace heatseam::sparse {

/// A matrix as a GPU's kernels see it. Rows are stored in slices, entry by entry across a slice,
/// so that neighbouring threads read neighbouring memory.
struct SlicedRows {
  static constexpr Index slice = 32;

  const Index *first = nullptr, *column = nullptr;
  const float* value = nullptr;
  const double *diagonal = nullptr, *inverse = nullptr;

  /// Calls visit(k) for each place of a row's entries. A padded one has the row's own column.
  template <class Visit>
  HEATSEAM_INLINE void each_place(Index i, const Visit& visit) const {
    for (Index k = first[i / slice] + i % slice; k < first[i / slice + 1]; k += slice) visit(k);
  }

  template <class Vector>
  HEATSEAM_INLINE double times(Index i, const Vector& x) const {
    double sum = diagonal[i] * x[i];
    each_place(i, [&](Index k) { sum += value[k] * x[column[k]]; });
    return sum;
  }
};

/// A vector that is worked out as it is read, which spares the kernel that would store it:
/// weight * scale * values + coarse[group]. A null pointer leaves its part out.
struct Unstored {
  const double *values = nullptr, *scale = nullptr;
  double weight = 1;
  const double* coarse = nullptr;
  const Index* group = nullptr;

  bool is_stored() const { return values != nullptr && scale == nullptr && coarse == nullptr; }

  HEATSEAM_INLINE double operator[](Index i) const {
    const double own = values == nullptr  ? 0
                       : scale == nullptr ? values[i]
                                          : weight * scale[i] * values[i];
    return coarse == nullptr ? own : own + coarse[group[i]];
  }
};

/// One pass over a level, in which no row depends on another.
struct Pass {
  enum Kind {
    store,     ///< out = in
    sweep,     ///< out = in + weight D^-1 (b - A in)
    product,   ///< out = A in
    gather,    ///< out = the sum of b - A in over each group of rows, or of b if there is no `in`
    by_dense,  ///< out = dense b
  };

  Kind kind = store;
  Index rows = 0;  ///< Of `out`.
  SlicedRows a;
  Unstored in;
  const double* b = nullptr;
  double* out = nullptr;
  double weight = 1;
  const Index *first_member = nullptr, *member = nullptr;
  const double* dense = nullptr;

  HEATSEAM_INLINE void operator()(Index i) const {
    double result = 0;
    if (kind == store) {
      result = in[i];
    } else if (kind == sweep) {
      result = in[i] + weight * a.inverse[i] * (b[i] - a.times(i, in));
    } else if (kind == product) {
      result = a.times(i, in);
    } else if (kind == gather) {
      for (Index k = first_member[i]; k < first_member[i + 1]; ++k)
        result += b[member[k]] - (in.values != nullptr ? a.times(member[k], in.values) : 0);
    } else {
      for (Index j = 0; j < rows; ++j) result += dense[j * rows + i] * b[j];
    }
    out[i] = result;
  }
};

/// Starts a pass as a kernel of its own.
void launch(const Pass& pass);

/// A copy of a matrix, and weighted Jacobi sweeps on it, for a GPU.
///
/// Off-diagonal entries are kept in single precision, and the diagonal takes up their rounding, so
/// that rows keep their sums. Vectors have room for the ghosts, and are double.
class Jacobi {
 public:
  /// Takes each pass in turn. With ghosts it must run the pass at once.
  using Runner = std::function<void(const Pass&)>;

  explicit Jacobi(const Graph& graph);

  void update(const Matrix& matrix);

  /// A pass that reads `in`, whose ghosts it refreshes.
  Pass pass(Pass::Kind kind, const Array& in);

  /// One sweep for each weight, from `start`, with the result in x. If `start` reads x, there must
  /// be an even number.
  void sweep(Unstored start, const std::vector<double>& weights, const Array& b, const Array& x,
             const Runner& run);
  /// The same from zero.
  void relax(std::vector<double> weights, const Array& b, const Array& x, const Runner& run);

  SlicedRows rows() const;

 private:
  /// Sweeps go to and fro between x and `other_`. This is the one that so many start from.
  const Array& spare(const Array& x, std::size_t sweeps) const;

  Index size_;
  bool has_ghosts_;
  IndexArray first_, column_, entry_;
  ArrayOf<float> value_;
  Array diagonal_, inverse_, other_;
  Exchange exchange_;
};

}  // namespace heatseam::sparse

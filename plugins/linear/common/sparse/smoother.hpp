#pragma once

#include "sparse/graph.hpp"

namespace heatseam::sparse {

enum class Smoothing {
  /// Incomplete factorisation that changes only the diagonal, within each rank. It is sequential.
  dilu,
  /// Two damped Jacobi sweeps, in which all rows can be done at once.
  jacobi
};

/// The keys of a Krylov method whose preconditioner is made of smoothers.
struct SmoothedSettings {
  Smoothing smoothing;
  int max_iterations;

  explicit SmoothedSettings(Parameters& parameters);
};

/// A copy of a matrix that is laid out for sweeps, and an approximate inverse M^-1 of it.
///
/// Off-diagonal entries are kept in single precision, and the diagonal takes up their rounding, so
/// that rows keep their sums. Vectors have room for the ghosts, and are double.
class Smoother {
 public:
  Smoother(const Graph& graph, Smoothing smoothing);

  void update(const Matrix& matrix);

  /// x = M^-1 b
  void relax(const Array& b, const Array& x);
  /// x += M^-1 (b - A x). It overwrites `scratch`.
  void improve(const Array& b, const Array& x, const Array& scratch);
  /// r = b - A x
  void residual(const Array& b, const Array& x, const Array& r);
  /// y = A x
  void multiply(const Array& x, const Array& y);

  /// The entries on one side of the diagonal.
  ///
  /// The entry next to the diagonal is kept apart: a sweep then carries the last value in a
  /// register, and is not held up by the trip through memory. Short rows are padded with zeros to
  /// the usual length, since a loop whose length keeps changing is mispredicted.
  struct Triangle {
    IndexArray first, column;
    IndexArray entry, next_entry;  ///< As in Adjacency, or negative for a zero.
    ArrayOf<float> value, next_value;
  };

  /// The entries in the columns of ghosts.
  struct Rim {
    IndexArray row, first, column, entry;
  };

  struct Layout {
    Triangle lower, upper;
    Rim rim;
    Array diagonal, inverse_pivot;
  };

 private:
  void add_rim(double sign, const Array& x, const Array& y);

  Smoothing smoothing_;
  Layout layout_;
  Exchange exchange_;
  Matrix matrix_;
  Array work_;
};

}  // namespace heatseam::sparse

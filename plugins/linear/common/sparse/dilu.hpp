#pragma once

#include "heatseam/threads.hpp"
#include "sparse/graph.hpp"

namespace heatseam::sparse {

/// A copy of a matrix that is laid out for sweeps, and an incomplete factorisation M of it that
/// changes only the diagonal. Each thread factorises its own block of rows, as each rank does.
///
/// Off-diagonal entries are kept in single precision, and the diagonal takes up their rounding, so
/// that rows keep their sums. Vectors have room for the ghosts, and are double.
class Dilu {
 public:
  explicit Dilu(const Graph& graph);

  void update(const Matrix& matrix);

  /// x = M^-1 b
  void relax(const Array& b, const Array& x);
  /// x += M^-1 (b - A x). It overwrites `scratch`.
  void improve(const Array& b, const Array& x, const Array& scratch);
  /// r = b - A x
  void residual(const Array& b, const Array& x, const Array& r);
  /// y = A x
  void multiply(const Array& x, const Array& y);

  /// The entries within the blocks, on one side of the diagonal.
  ///
  /// The entry next to the diagonal is kept apart: a sweep then carries the last value in a
  /// register, and is not held up by the trip through memory. Short rows are padded with zeros to
  /// the usual length, since a loop whose length keeps changing is mispredicted.
  struct Triangle {
    IndexArray first, column;
    IndexArray entry, next_entry;  ///< As in Adjacency, or negative for a zero.
    ArrayOf<float> value, next_value;
  };

  /// The entries in the columns of other blocks and of ghosts.
  struct Rim {
    IndexArray first_of_block;  ///< In `row`.
    IndexArray row;             ///< Those that have such entries, and then one past the last row.
    IndexArray first, column, entry;
  };

  struct Layout {
    Shares blocks;
    Triangle lower, upper;
    Rim rim;
    Array diagonal, inverse_pivot;
  };

 private:
  Layout layout_;
  Exchange exchange_;
  Matrix matrix_;
};

}  // namespace heatseam::sparse

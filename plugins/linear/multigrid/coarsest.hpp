#pragma once

#include "tpetra/conversion.hpp"

namespace heatseam::tpetra {

/// Solves a small matrix with no rank in the middle. Each rank keeps its own rows of the inverse,
/// so a solve is one sharing of the right-hand side among all, and a product.
class Coarsest {
 public:
  /// Every rank holds the matrix dense while it inverts it.
  static constexpr GlobalIndex most_rows = 4000;

  /// The rows must be numbered in the order of the ranks. The matrix may have up to `nullity`
  /// vectors that are null or nearly so, and then a solve gives any one solution.
  Coarsest(const CrsMatrix& matrix, const Communicator& ranks, Index nullity);

  /// False, on all ranks, if the matrix is singular beyond that.
  bool is_sound() const { return is_sound_; }
  void solve(const Vector& b, Vector& x) const;

 private:
  Communicator ranks_;
  Index own_, all_;
  std::vector<int> counts_, starts_;
  bool is_sound_ = false;
  Array inverse_, whole_;
};

}  // namespace heatseam::tpetra

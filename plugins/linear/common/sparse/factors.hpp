#pragma once

#include <array>

#include "sparse/fronts.hpp"
#include "sparse/gather.hpp"

namespace heatseam::sparse {

struct Substitution;

/// A multifrontal factorisation A = (P + L) P^-1 (P + U) on the host of rank 0. It does not pivot,
/// which is safe for definite and for diagonally dominant matrices.
class Factors {
 public:
  explicit Factors(const Graph& graph);

  /// Returns false, on rank 0, if the matrix is singular in a way that it does not declare.
  bool factorise(const Matrix& matrix);
  void solve(const Array& b, const Array& x);

 private:
  /// L, or the transpose of U, column by column. A symmetric matrix needs only the first.
  struct Triangle {
    std::vector<double> panels, front, remainders;
  };

  void assemble(const Front& front, const HostMatrix& matrix, int side);
  void eliminate(const Front& front, const HostMatrix& matrix);
  void store(const Front& front, Triangle& triangle);
  Substitution step(const Front& front, int side);

  Gather gather_;
  std::shared_ptr<const Fronts> shared_plan_;
  const Fronts& plan_;
  std::array<Triangle, 2> triangles_;
  int sides_ = 1;
  bool sound_ = true;
  std::vector<bool> fixed_;  ///< For each row, whether it holds a floating piece in place.
  std::vector<const Front*> waiting_;
  std::vector<double> inverse_pivot_, unknowns_, work_;
};

}  // namespace heatseam::sparse

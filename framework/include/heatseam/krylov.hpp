#pragma once

#include <functional>
#include <memory>

#include "heatseam/linear_solver.hpp"

namespace heatseam {

/// Krylov methods on a mesh's cells, for operators that are not stored. They start from x = 0,
/// cut the residual's 2-norm by the factor `reduction`, and keep their work arrays between calls.
/// Vectors are as for LinearSolver.
class Krylov {
 public:
  /// Sets the owned cells of `out`. It may overwrite the other points of both arrays.
  using Operator = std::function<void(const Array& in, const Array& out)>;

  struct Problem {
    Operator apply;
    Operator precondition;  ///< May differ from call to call.
    double reduction = 1e-8;
    int max_iterations = 1000;
  };

  explicit Krylov(const Mesh& mesh);
  ~Krylov();
  Krylov(const Krylov&) = delete;
  Krylov& operator=(const Krylov&) = delete;

  /// For symmetric positive definite or semidefinite operators.
  SolveReport conjugate_gradients(const Problem& problem, const Array& b, const Array& x);
  /// Flexible and restarted. It allocates only the vectors that it comes to need.
  SolveReport gmres(const Problem& problem, const Array& b, const Array& x);

  /// Conjugate gradients on a stored matrix if it is symmetric, and otherwise GMRES.
  SolveReport solve(const Matrix& matrix, LinearSolver& preconditioner, const Array& b,
                    const Array& x, double reduction, int max_iterations);

 private:
  struct Work;
  std::unique_ptr<Work> work_;
};

}  // namespace heatseam

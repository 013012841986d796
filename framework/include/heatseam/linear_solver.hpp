#pragma once

#include "heatseam/mesh.hpp"
#include "heatseam/plugin.hpp"

namespace heatseam {

/// A matrix with a row for each owned cell, and two entries for each inner face.
struct Matrix {
  Array diagonal;
  Array upper;  ///< In the owner's row and the neighbour's column.
  Array lower;  ///< In the neighbour's row and the owner's column.
  /// `upper` and `lower` are the same array, and the matrix is positive definite or `singular`.
  bool symmetric = false;
  /// Constants on each connected piece with zero row sums are its null space. A solver returns any
  /// one solution, for a right-hand side that is consistent to round-off.
  bool singular = false;

  Matrix() = default;
  Matrix(const Mesh& mesh, bool is_symmetric);
};

/// y = A x. It refreshes the ghosts of x.
void multiply(const Mesh& mesh, const Matrix& matrix, const Array& x, const Array& y);

struct SolveReport {
  int iterations = 0;
  bool converged = true;
};

/// Solves systems on one mesh. Vectors have an entry for each point. Only the owned cells of `b`
/// count, and only those of `x` are set; the rest of `x` is scratch.
class LinearSolver {
 public:
  using Kind = LinearSolver;
  static constexpr const char* kind = "linear";

  struct Context {
    const Mesh& mesh;
    Registry& registry;
    /// The matrix is prepared again after a few solves, so a costly set-up will not pay.
    bool changes_often = false;
  };

  virtual ~LinearSolver() = default;

  /// Takes a matrix, which stays as it is until the next call. Unless `changes_often` is set,
  /// later results depend on this matrix alone, so that a restarted run repeats them.
  virtual void prepare(const Matrix& matrix) = 0;

  /// Starts from x = 0, and cuts the residual's 2-norm by at least the factor `reduction`.
  virtual SolveReport solve(const Array& b, const Array& x, double reduction) = 0;

  /// One cheap approximation to the solution, for use inside a flexible Krylov method.
  virtual void precondition(const Array& b, const Array& x) { solve(b, x, 0.1); }

  /// Whether precondition() solves the prepared matrix to round-off.
  virtual bool is_exact() const { return false; }
};

/// Makes the linear solver that the case asks for.
using LinearSolverSource =
    std::function<std::unique_ptr<LinearSolver>(const Mesh& mesh, bool changes_often)>;

}  // namespace heatseam

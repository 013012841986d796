#pragma once

#include "heatseam/krylov.hpp"
#include "sparse/graph.hpp"

namespace heatseam::sparse {

/// The linear solver made of a factorisation on rank 0, such as Factors.
template <class Factorisation>
class DirectSolver : public LinearSolver {
 public:
  using Settings = NoSettings;

  DirectSolver(const Settings& /*settings*/, const Context& context)
      : ranks_(context.mesh.communicator),
        factors_(graph_of(context.mesh)),
        krylov_(context.mesh) {}

  void prepare(const Matrix& matrix) override {
    matrix_ = matrix;
    exact_ = ranks_.min(factors_.factorise(matrix) ? 1 : 0) > 0;
  }

  SolveReport solve(const Array& b, const Array& x, double reduction) override {
    // Unsound factors are only a preconditioner, so that the residual has the last word.
    if (!exact_) return krylov_.solve(matrix_, *this, b, x, reduction, 30);
    precondition(b, x);
    return {1, true};
  }

  void precondition(const Array& b, const Array& x) override { factors_.solve(b, x); }

  bool is_exact() const override { return exact_; }

 private:
  Communicator ranks_;
  Factorisation factors_;
  Krylov krylov_;
  Matrix matrix_;
  bool exact_ = false;
};

}  // namespace heatseam::sparse

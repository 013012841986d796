#pragma once

#include <memory>

#include "heatseam/linear_solver.hpp"

namespace heatseam {

/// Adds another solver's iterations to a count.
class CountedSolver : public LinearSolver {
 public:
  CountedSolver(std::unique_ptr<LinearSolver> solver, GlobalIndex& iterations)
      : solver_(std::move(solver)), iterations_(iterations) {}

  void prepare(const Matrix& matrix) override { solver_->prepare(matrix); }

  SolveReport solve(const Array& b, const Array& x, double reduction) override {
    const SolveReport report = solver_->solve(b, x, reduction);
    iterations_ += report.iterations;
    return report;
  }

  void precondition(const Array& b, const Array& x) override {
    solver_->precondition(b, x);
    ++iterations_;
  }

  bool is_exact() const override { return solver_->is_exact(); }

 private:
  std::unique_ptr<LinearSolver> solver_;
  GlobalIndex& iterations_;
};

}  // namespace heatseam

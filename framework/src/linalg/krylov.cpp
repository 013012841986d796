#include "heatseam/krylov.hpp"

#include <array>
#include <cmath>
#include <deque>

#include "fv/stencil.hpp"
#include "linalg/vectors.hpp"

namespace heatseam {
namespace {

constexpr int restart_length = 30;

/// The least-squares problem of GMRES, kept triangular by Givens rotations.
class Hessenberg {
 public:
  using Column = std::array<double, restart_length + 1>;

  explicit Hessenberg(double residual) { rhs_[0] = residual; }

  int size() const { return size_; }
  double residual() const { return std::abs(rhs_[size_]); }

  /// Returns false, and leaves the column out, if it is zero or not finite.
  bool append(Column column) {
    const int n = size_;
    for (int i = 0; i < n; ++i) {
      const double top = cosine_[i] * column[i] + sine_[i] * column[i + 1];
      column[i + 1] = cosine_[i] * column[i + 1] - sine_[i] * column[i];
      column[i] = top;
    }
    const double length = std::hypot(column[n], column[n + 1]);
    if (!std::isnormal(length)) return false;
    cosine_[n] = column[n] / length;
    sine_[n] = column[n + 1] / length;
    column[n] = length;
    rhs_[n + 1] = -sine_[n] * rhs_[n];
    rhs_[n] *= cosine_[n];
    columns_[size_++] = column;
    return true;
  }

  Column weights() const {
    Column y = rhs_;
    for (int j = size_ - 1; j >= 0; --j) {
      y[j] /= columns_[j][j];
      for (int i = 0; i < j; ++i) y[i] -= columns_[j][i] * y[j];
    }
    return y;
  }

 private:
  std::array<Column, restart_length> columns_{};
  Column cosine_{}, sine_{}, rhs_{};
  int size_ = 0;
};

/// Follows the square of the residual's norm through one solve.
struct Progress {
  double square, target;
  int limit;
  int iterations = 0;

  Progress(const Krylov::Problem& problem, double first_square)
      : square(first_square),
        target(first_square * problem.reduction * problem.reduction),
        limit(problem.max_iterations) {}

  bool goes_on() const { return std::isfinite(square) && square > target && iterations < limit; }
  SolveReport report() const { return {iterations, std::isfinite(square) && square <= target}; }
};

}  // namespace

struct Krylov::Work {
  const Mesh& mesh;
  std::shared_ptr<const fv::Stencil> stencil;  ///< Kept, so that multiply() finds it made.
  std::deque<Array> arrays;

  const Array& operator[](int n) {
    while (static_cast<int>(arrays.size()) <= n) arrays.emplace_back("krylov", mesh.points());
    return arrays[n];
  }

  /// Clears x, and puts the residual in array 0. A right-hand side that is not finite makes x so
  /// too, lest a diverged run look converged to a caller that only sees x.
  Progress start(const Problem& problem, const Array& b, const Array& x) {
    const Progress progress(problem, vectors::copy_and_square(mesh, (*this)[0].data(), b.data()));
    if (std::isfinite(progress.square)) {
      vectors::clear(mesh, x.data());
    } else {
      vectors::assign(mesh, x.data(), progress.square, b.data());
    }
    return progress;
  }

  const Array& basis(int n) { return (*this)[2 * n]; }
  const Array& direction(int n) { return (*this)[2 * n + 1]; }

  /// Modified Gram-Schmidt on basis vector n, which is left with the length `column[n]`.
  Hessenberg::Column orthogonalise(int n) {
    Hessenberg::Column column{};
    double* w = basis(n).data();
    column[0] = vectors::dot(mesh, w, basis(0).data());
    for (int i = 0; i < n; ++i) {
      column[i + 1] =
          vectors::subtract_and_dot(mesh, w, column[i], basis(i).data(), basis(i + 1).data());
    }
    column[n] = std::sqrt(column[n]);
    return column;
  }

  /// Improves x by GMRES up to a restart, from the residual in array 0.
  void minimise(const Problem& problem, Progress& progress, const Array& x) {
    double length = std::sqrt(progress.square);
    Hessenberg hessenberg(length);
    for (int n = 0; n < restart_length && progress.goes_on(); ++n) {
      vectors::assign(mesh, basis(n).data(), 1 / length, basis(n).data());
      problem.precondition(basis(n), direction(n));
      problem.apply(direction(n), basis(n + 1));
      ++progress.iterations;
      const Hessenberg::Column column = orthogonalise(n + 1);
      if (!hessenberg.append(column)) break;
      length = column[n + 1];
      progress.square = hessenberg.residual() * hessenberg.residual();
    }
    const Hessenberg::Column weights = hessenberg.weights();
    for (int n = 0; n < hessenberg.size(); ++n) {
      vectors::combine(mesh, 1, x.data(), weights[n], direction(n).data());
    }
  }
};

Krylov::Krylov(const Mesh& mesh) : work_(new Work{mesh, fv::Stencil::of(mesh), {}}) {}
Krylov::~Krylov() = default;

// Each direction is made conjugate to the last explicitly, which lets the preconditioner vary
// (Notay, Flexible conjugate gradients, 2000).
SolveReport Krylov::conjugate_gradients(const Problem& problem, const Array& b, const Array& x) {
  Work& work = *work_;
  const Mesh& mesh = work.mesh;
  Progress progress = work.start(problem, b, x);
  const Array &r = work[0], &p = work[1], &q = work[2];
  double curvature = 0;
  while (progress.goes_on()) {
    if (progress.iterations++ == 0) {
      problem.precondition(r, p);
    } else {
      const Array& z = work[3];
      problem.precondition(r, z);
      const double overlap = vectors::dot(mesh, z.data(), q.data());
      vectors::combine(mesh, -overlap / curvature, p.data(), 1, z.data());
    }
    problem.apply(p, q);
    curvature = vectors::dot(mesh, p.data(), q.data());
    if (!std::isnormal(curvature)) break;
    const double length = vectors::dot(mesh, p.data(), r.data()) / curvature;
    progress.square = vectors::advance(mesh, length, p.data(), q.data(), x.data(), r.data());
  }
  return progress.report();
}

SolveReport Krylov::gmres(const Problem& problem, const Array& b, const Array& x) {
  Work& work = *work_;
  const Mesh& mesh = work.mesh;
  Progress progress = work.start(problem, b, x);
  while (progress.goes_on()) {
    const double before = progress.square;
    work.minimise(problem, progress, x);
    if (!progress.goes_on()) break;
    problem.apply(x, work[1]);
    double* r = work[0].data();
    vectors::assign(mesh, r, 1, b.data());
    progress.square = vectors::subtract_and_dot(mesh, r, 1, work[1].data(), r);
    if (progress.square > 0.999 * before) break;  // Another restart would stall the same way.
  }
  return progress.report();
}

SolveReport Krylov::solve(const Matrix& matrix, LinearSolver& preconditioner, const Array& b,
                          const Array& x, double reduction, int max_iterations) {
  const Mesh& mesh = work_->mesh;
  const Problem problem{
      [&](const Array& in, const Array& out) { multiply(mesh, matrix, in, out); },
      [&](const Array& in, const Array& out) { preconditioner.precondition(in, out); }, reduction,
      max_iterations};
  SolveReport report = matrix.symmetric ? conjugate_gradients(problem, b, x) : gmres(problem, b, x);
  if (!report.converged || reduction > 1e-3) return report;

  // Where there is no solution, x grows until round-off parts the true residual from the one that
  // the method follows. A sound solve can drift too, but not this far.
  const Array& r = (*work_)[0];
  problem.apply(x, r);
  const double square = vectors::subtract_and_dot(mesh, r.data(), 1, b.data(), r.data());
  report.converged = square <= 4e-6 * vectors::dot(mesh, b.data(), b.data());
  return report;
}

}  // namespace heatseam

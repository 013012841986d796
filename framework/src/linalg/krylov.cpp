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

/// y = a x. Returns y . y on this rank.
double assign_and_square(Index size, double* y, double a, const double* x) {
  return fv::sum_of(
      "assign", 0, size, KOKKOS_LAMBDA(Index i) {
        const double value = a * x[i];
        y[i] = value;
        return value * value;
      });
}

/// r = b - r. Returns r . r and b . b on this rank.
std::array<double, 2> take_from(Index size, const double* b, double* r) {
  return fv::sums_of<2>(
      "residual", 0, size, KOKKOS_LAMBDA(Index i) {
        const double left = b[i] - r[i];
        r[i] = left;
        return fv::Values<2>{{left * left, b[i] * b[i]}};
      });
}

void scale(Index size, double factor, double* x) {
  fv::for_each(
      "scale", 0, size, KOKKOS_LAMBDA(Index i) { x[i] *= factor; });
}

/// The vectors of conjugate gradients: the solution, its residual, the direction p and A p, and the
/// preconditioned residual z and A z.
struct Descent {
  double *x, *r, *p, *q;
  const double *z, *w;
};

/// All the products that a step needs, on this rank. The first step has no earlier direction.
template <bool First>
std::array<double, 9> measure_step(Index size, Descent v) {
  return fv::sums_of<9>(
      "measure step", 0, size, KOKKOS_LAMBDA(Index i) {
        const double z = v.z[i], w = v.w[i], r = v.r[i], q = First ? 0 : v.q[i];
        return fv::Values<9>{{z * r, z * w, z * q, r * r, r * w, r * q, w * w, w * q, q * q}};
      });
}

/// Takes z + turn * p for the direction, and goes `length` along it. In the first step, z and A z
/// are already in the place of p and A p.
template <bool First>
void take_step(Index size, Descent v, double turn, double length) {
  fv::for_each(
      "advance", 0, size, KOKKOS_LAMBDA(Index i) {
        const double p = First ? v.p[i] : v.z[i] + turn * v.p[i];
        const double q = First ? v.q[i] : v.w[i] + turn * v.q[i];
        if (!First) {
          v.p[i] = p;
          v.q[i] = q;
        }
        v.x[i] = (First ? 0 : v.x[i]) + length * p;
        v.r[i] -= length * q;
      });
}

double square_of(Index size, const double* x) {
  return fv::sum_of(
      "square", 0, size, KOKKOS_LAMBDA(Index i) { return x[i] * x[i]; });
}

}  // namespace

struct Krylov::Work {
  const Mesh& mesh;
  std::shared_ptr<const fv::Stencil> stencil;  ///< Kept, so that multiply() finds it made.
  std::deque<Array> arrays;

  const Array& operator[](int n) {
    while (static_cast<int>(arrays.size()) <= n) arrays.emplace_back("krylov", mesh.points());
    return arrays[n];
  }

  /// Puts the residual of x = 0 in array 0.
  Progress start(const Problem& problem, const Array& b) {
    return {problem,
            mesh.communicator.sum(assign_and_square(mesh.cells, (*this)[0].data(), 1, b.data()))};
  }

  /// For a solve that has taken no step. A right-hand side that is not finite makes x so too, lest
  /// a diverged run look converged to a caller that only sees x.
  void clear(const Progress& progress, const Array& b, const Array& x) const {
    assign_and_square(mesh.cells, x.data(), std::isfinite(progress.square) ? 0 : progress.square,
                      b.data());
  }

  /// r = b - A x. Returns r . r and b . b
  std::array<double, 2> find_residual(const Problem& problem, const Array& b, const Array& x) {
    const Array& r = (*this)[0];
    problem.apply(x, r);
    std::array<double, 2> squares = take_from(mesh.cells, b.data(), r.data());
    mesh.communicator.sum(squares.data(), squares.size());
    return squares;
  }

  const Array& basis(int n) { return (*this)[2 * n]; }
  const Array& direction(int n) { return (*this)[2 * n + 1]; }

  std::vector<const double*> first(int count, const Array& (Work::*vector)(int)) {
    std::vector<const double*> list(count);
    for (int n = 0; n < count; ++n) list[n] = (this->*vector)(n).data();
    return list;
  }

  /// A basis vector, as its parts along the earlier ones and a rest.
  struct Parts {
    std::vector<double> along;
    double whole_square, rest_square;
  };

  Parts split(int n) {
    std::vector<double> along = vectors::products<double>(
        "basis products", mesh.cells, basis(n).data(), first(n + 1, &Work::basis));
    mesh.communicator.sum(along.data(), along.size());
    Parts parts{{along.begin(), along.end() - 1}, along.back(), along.back()};
    for (const double part : parts.along) parts.rest_square -= part * part;
    return parts;
  }

  /// Leaves only the rest in basis vector n, times `factor`.
  void keep_rest(int n, std::vector<double> along, double factor) {
    for (double& part : along) part *= -factor;
    vectors::combine("orthogonalise", mesh.cells, factor, basis(n).data(), along.data(),
                     first(n, &Work::basis));
  }

  /// Improves x by GMRES up to a restart, from the residual in array 0. Returns whether it has set
  /// x, which it overwrites unless `is_set`.
  ///
  /// Classical Gram-Schmidt needs one reduction for all the products, and Pythagoras then gives
  /// the length. It loses orthogonality as the square of what the residual has fallen by, and of
  /// what it takes from a vector, so where either is large it is done twice.
  bool minimise(const Problem& problem, Progress& progress, const Array& x, bool is_set) {
    constexpr double safe_fall = 1e-6;  // In the squares.
    const double first_square = progress.square;
    Hessenberg hessenberg(std::sqrt(first_square));
    scale(mesh.cells, 1 / std::sqrt(first_square), basis(0).data());
    for (int n = 1;; ++n) {
      problem.precondition(basis(n - 1), direction(n - 1));
      problem.apply(direction(n - 1), basis(n));
      ++progress.iterations;
      Hessenberg::Column column{};
      Parts parts = split(n);
      if (progress.square < safe_fall * first_square ||
          parts.rest_square < safe_fall * parts.whole_square) {
        std::copy(parts.along.begin(), parts.along.end(), column.begin());
        keep_rest(n, parts.along, 1);
        parts = split(n);
      }
      for (int i = 0; i < n; ++i) column[i] += parts.along[i];
      column[n] = std::sqrt(std::max(parts.rest_square, 0.0));
      if (!hessenberg.append(column)) break;
      progress.square = hessenberg.residual() * hessenberg.residual();
      if (n == restart_length || !progress.goes_on()) break;
      keep_rest(n, parts.along, 1 / column[n]);
    }
    vectors::combine("sum directions", mesh.cells, is_set ? 1 : 0, x.data(),
                     hessenberg.weights().data(), first(hessenberg.size(), &Work::direction));
    return is_set || hessenberg.size() > 0;
  }
};

Krylov::Krylov(const Mesh& mesh) : work_(new Work{mesh, fv::Stencil::of(mesh), {}}) {}
Krylov::~Krylov() = default;

// Each direction is made conjugate to the last explicitly, which lets the preconditioner vary
// (Notay, Flexible conjugate gradients, 2000). Its image and the next residual's norm follow from
// the same sums, so that a step takes one reduction.
SolveReport Krylov::conjugate_gradients(const Problem& problem, const Array& b, const Array& x) {
  Work& work = *work_;
  const Mesh& mesh = work.mesh;
  Progress progress = work.start(problem, b);
  double curvature = 0;
  bool is_set = false;
  while (progress.goes_on()) {
    ++progress.iterations;
    const Array &z = work[is_set ? 3 : 1], &w = work[is_set ? 4 : 2];
    problem.precondition(work[0], z);
    problem.apply(z, w);
    const Descent vectors{x.data(),       work[0].data(), work[1].data(),
                          work[2].data(), z.data(),       w.data()};
    std::array<double, 9> sums =
        (is_set ? measure_step<false> : measure_step<true>)(mesh.cells, vectors);
    mesh.communicator.sum(sums.data(), sums.size());
    const auto [slope, own_curvature, overlap, rr, rw, rq, ww, wq, qq] = sums;
    const double turn = is_set ? -overlap / curvature : 0;
    curvature = own_curvature + turn * overlap;
    if (!std::isnormal(curvature)) break;
    const double length = slope / curvature;
    (is_set ? take_step<false> : take_step<true>)(mesh.cells, vectors, turn, length);
    const double sizes = rr + length * length * (ww + turn * turn * qq);
    progress.square = sizes + 2 * length * (length * turn * wq - rw - turn * rq);
    if (progress.square < 1e-10 * sizes)  // Too few of its digits are left.
      progress.square = mesh.communicator.sum(square_of(mesh.cells, vectors.r));
    is_set = true;
  }
  if (!is_set) work.clear(progress, b, x);
  return progress.report();
}

SolveReport Krylov::gmres(const Problem& problem, const Array& b, const Array& x) {
  Work& work = *work_;
  Progress progress = work.start(problem, b);
  bool is_set = false;
  while (progress.goes_on()) {
    const double before = progress.square;
    is_set = work.minimise(problem, progress, x, is_set);
    if (!is_set || !progress.goes_on()) break;
    progress.square = work.find_residual(problem, b, x)[0];
    if (progress.square > 0.999 * before) break;  // Another restart would stall the same way.
  }
  if (!is_set) work.clear(progress, b, x);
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
  const auto [square, first_square] = work_->find_residual(problem, b, x);
  report.converged = square <= 4e-6 * first_square;
  return report;
}

}  // namespace heatseam

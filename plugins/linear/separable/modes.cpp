#include "modes.hpp"

#include <algorithm>
#include <cmath>

#include "heatseam/error.hpp"
#include "shared_results.hpp"

extern "C" {
void dstevd_(const char* job, const int* n, double* d, double* e, double* z, const int* ldz,
             double* work, const int* lwork, int* iwork, const int* liwork, int* info,
             std::size_t job_length);
void dpteqr_(const char* job, const int* n, double* d, double* e, double* z, const int* ldz,
             double* work, int* info, std::size_t job_length);
}

namespace heatseam::separable {
namespace {

using Vectors = std::vector<double>;  ///< A square matrix, column by column.

bool alike(double a, double b) { return std::abs(a - b) <= 1e-11 * std::abs(a); }

bool has_closed_form(const Line& line) {
  const auto plain = [&](int side) {
    return line.end[side] == 0 || alike(line.end[side], line.fixed_end(side));
  };
  return alike(line.grading(), 1) && plain(0) && plain(1);
}

/// Cosines from an insulated end and sines from a fixed one.
Vectors waves(const Line& line) {
  const std::size_t n = line.width.size();
  const std::size_t low = line.end[0] > 0 ? 1 : 0, high = line.end[1] > 0 ? 1 : 0;
  std::vector<double> cosine(8 * n);  // Every phase is a multiple of pi / 4n.
  for (std::size_t i = 0; i < cosine.size(); ++i) {
    cosine[i] = std::cos(M_PI * static_cast<double>(i) / static_cast<double>(4 * n));
  }
  Vectors vectors;
  vectors.reserve(n * n);
  for (std::size_t mode = 0; mode < n; ++mode) {
    for (std::size_t i = 0; i < n; ++i) {
      vectors.push_back(cosine[((2 * mode + low + high) * (2 * i + 1) + 6 * n * low) % (8 * n)]);
    }
  }
  return vectors;
}

/// Through the symmetric matrix H^(-1/2) T H^(-1/2), in rising order. Divide and conquer errs in
/// proportion to the largest eigenvalue, which on a steeply graded line would swamp the smallest;
/// the slower dpteqr does not, but needs a definite matrix.
Vectors computed_vectors(const Line& line) {
  const int n = line.size();
  const std::size_t size = n;
  std::vector<double> diagonal(n), beside(n);
  const double widest = *std::max_element(line.width.begin(), line.width.end());
  const double shift = 1 / (widest * widest);
  for (int i = 0; i < n; ++i) {
    diagonal[i] = (line.link(i) + line.link(i + 1) + line.leak(i)) / line.width[i] + shift;
    if (i > 0) beside[i - 1] = -line.link(i) / std::sqrt(line.width[i - 1] * line.width[i]);
  }
  Vectors vectors(size * size);
  const int work_size = n * (n + 4) + 1, index_size = 5 * n + 3;
  std::vector<double> work(work_size);
  std::vector<int> indices(index_size);
  int failure = 0;
  const double stiffest_end = std::max(line.end[0], line.end[1]) * widest;
  if (line.grading() < 50 && stiffest_end < 1e3) {
    dstevd_("V", &n, diagonal.data(), beside.data(), vectors.data(), &n, work.data(), &work_size,
            indices.data(), &index_size, &failure, 1);
  } else {
    dpteqr_("I", &n, diagonal.data(), beside.data(), vectors.data(), &n, work.data(), &failure, 1);
    for (std::size_t mode = 0; mode < size / 2; ++mode) {
      double* column = &vectors[mode * size];
      std::swap_ranges(column, column + size, &vectors[(size - 1 - mode) * size]);
    }
  }
  if (failure != 0) throw ConvergenceError("the separable solver's eigenvectors did not converge");
  for (std::size_t i = 0; i < size; ++i) {
    const double scale = 1 / std::sqrt(line.width[i]);
    for (std::size_t mode = 0; mode < size; ++mode) vectors[mode * size + i] *= scale;
  }
  return vectors;
}

/// Adds a block whose vectors have q' H q = `square` on this line. The eigenvalues are Rayleigh
/// quotients of differences, so that small ones keep all their digits and the constant's is zero.
void add_block(const Line& line, double square, Modes& modes) {
  const Index n = line.size();
  Vectors vectors = has_closed_form(line) ? waves(line) : computed_vectors(line);
  if (line.end[0] + line.end[1] == 0) std::fill_n(vectors.begin(), n, 1.0);
  std::vector<double> link(n);
  for (Index i = 0; i < n; ++i) link[i] = line.link(i);
  for (double* q = vectors.data(); q != vectors.data() + vectors.size(); q += n) {
    double weight = line.width[0] * q[0] * q[0];
    double energy = line.end[0] * q[0] * q[0] + line.end[1] * q[n - 1] * q[n - 1];
    for (Index i = 1; i < n; ++i) {
      weight += line.width[i] * q[i] * q[i];
      energy += link[i] * (q[i] - q[i - 1]) * (q[i] - q[i - 1]);
    }
    modes.values.push_back(energy / weight);
    const double scale = std::sqrt(square / weight);
    for (Index i = 0; i < n; ++i) q[i] *= scale;
  }
  modes.blocks.push_back(to_device("modes", vectors));
}

Modes decompose(const Line& line) {
  Modes modes{line, {}, {}};
  if (!folds(line)) {
    add_block(line, 1, modes);
    return modes;
  }
  Line half{{line.width.begin(), line.width.begin() + line.size() / 2}, {line.end[0], 0}};
  add_block(half, 0.5, modes);
  half.end[1] = half.fixed_end(1);
  add_block(half, 0.5, modes);
  return modes;
}

}  // namespace

bool folds(const Line& line) {
  // Below 24 cells the extra pass costs more than it saves.
  return line.size() >= 24 && line.size() % 2 == 0 && alike(line.end[0], line.end[1]) &&
         std::equal(line.width.begin(), line.width.end(), line.width.rbegin(), alike);
}

std::shared_ptr<const Modes> modes_of(const Line& line) {
  static SharedResults<std::pair<std::array<double, 2>, std::vector<double>>, Modes> known;
  return known.get({line.end, line.width}, [&] { return decompose(line); });
}

}  // namespace heatseam::separable

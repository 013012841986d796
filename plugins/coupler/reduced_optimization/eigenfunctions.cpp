#include "eigenfunctions.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <random>
#include <stdexcept>
#include <string>

// NOLINTBEGIN(readability-identifier-naming): LAPACK's names. Trailing sizes are of the strings.
extern "C" {
void dpbtrf_(const char*, const int*, const int*, double*, const int*, int*, std::size_t);
void dpbtrs_(const char*, const int*, const int*, const int*, const double*, const int*, double*,
             const int*, int*, std::size_t);
void dgesvd_(const char*, const char*, const int*, const int*, double*, const int*, double*,
             double*, const int*, double*, const int*, double*, const int*, int*, std::size_t,
             std::size_t);
}

namespace heatseam::reduced {
namespace {

/// The basis need only be smooth, so its functions need not converge to many digits.
constexpr int inverse_iterations = 12;

void check(int info, const std::string& routine) {
  if (info == 0) return;
  throw std::runtime_error("LAPACK's " + routine + " failed on an interface's eigenfunctions");
}

double whole_area(const Piece& piece) {
  double area = 0;
  for (const Piece::Face& face : piece.faces) area += face.area;
  return area;
}

/// cos(j k s) and sin(j k s) for 0 < j < modes, where k spans half a period of an open curve and a
/// whole one of a closed curve.
void add_waves(const Piece& piece, int modes, Functions& functions) {
  const double wavenumber = (piece.closed ? 2 : 1) * M_PI / whole_area(piece);
  for (int j = 1; j < modes; ++j) {
    std::vector<double> cosine, sine;
    double s = 0;
    for (const Piece::Face& face : piece.faces) {
      cosine.push_back(std::cos(j * wavenumber * (s + face.area / 2)));
      sine.push_back(std::sin(j * wavenumber * (s + face.area / 2)));
      s += face.area;
    }
    functions.push_back(std::move(cosine));
    functions.push_back(std::move(sine));
  }
}

/// Applies √A (K + A / |A|)⁻¹ √A, where K is the stiffness and A holds the areas. Its largest
/// eigenvalues belong to the smoothest functions.
class InverseLaplacian {
 public:
  InverseLaplacian(const Piece& piece, bool vanishes_at_rim)
      : size_(static_cast<int>(piece.faces.size())) {
    for (int f = 0; f < size_; ++f) {
      for (const auto& link : piece.faces[f].links) width_ = std::max(width_, link.face - f);
    }
    const int rows = width_ + 1;
    band_.resize(static_cast<std::size_t>(rows) * size_);
    const double shift = 1 / whole_area(piece);
    for (int f = 0; f < size_; ++f) {
      const Piece::Face& face = piece.faces[f];
      double* column = &band_[static_cast<std::size_t>(rows) * f];
      column[0] = shift * face.area + (vanishes_at_rim ? face.rim_weight : 0);
      for (const auto& link : face.links) {
        column[0] += link.weight;
        if (link.face > f) column[link.face - f] -= link.weight;
      }
      root_area_.push_back(std::sqrt(face.area));
    }
    int info = 0;
    dpbtrf_("L", &size_, &width_, band_.data(), &rows, &info, 1);
    check(info, "dpbtrf");
  }

  void apply(std::vector<double>& block, int columns) const {
    const int rows = width_ + 1;
    int info = 0;
    weigh(block);
    dpbtrs_("L", &size_, &width_, &columns, band_.data(), &rows, block.data(), &size_, &info, 1);
    check(info, "dpbtrs");
    weigh(block);
  }

 private:
  void weigh(std::vector<double>& block) const {
    for (std::size_t n = 0; n < block.size(); ++n) block[n] *= root_area_[n % size_];
  }

  int size_, width_ = 0;
  std::vector<double> band_, root_area_;
};

/// Replaces a block by its left singular vectors, the largest first.
void orthonormalise(std::vector<double>& block, int rows, int columns) {
  std::vector<double> values(columns), work(1);
  const int one = 1;
  int info = 0;
  for (const bool asks_for_size : {true, false}) {
    const int size = asks_for_size ? -1 : static_cast<int>(work[0]);
    work.resize(std::abs(size));
    dgesvd_("O", "N", &rows, &columns, block.data(), &rows, values.data(), nullptr, &one, nullptr,
            &one, work.data(), &size, &info, 1, 1);
    check(info, "dgesvd");
  }
}

/// Adds eigenfunctions [first, end) by subspace iteration, which finds repeated eigenvalues too.
void add_surface_modes(const Piece& piece, bool vanishes_at_rim, int first, int end,
                       Functions& functions) {
  if (first == end) return;
  const int size = static_cast<int>(piece.faces.size());
  const int columns = std::min(size, 2 * end + 8);
  std::vector<double> block(static_cast<std::size_t>(size) * columns);
  std::minstd_rand random;
  for (double& value : block) value = static_cast<double>(random() % 2001) - 1000;
  const InverseLaplacian inverse(piece, vanishes_at_rim);
  for (int iteration = 0; iteration < inverse_iterations; ++iteration) {
    inverse.apply(block, columns);
    orthonormalise(block, size, columns);
  }
  for (int j = first; j < end; ++j) {
    std::vector<double>& function = functions.emplace_back(size);
    for (int f = 0; f < size; ++f) {
      function[f] = block[static_cast<std::size_t>(j) * size + f] / std::sqrt(piece.faces[f].area);
    }
  }
}

}  // namespace

Functions eigenfunctions(const Piece& piece, int dimension, int modes) {
  const std::size_t size = piece.faces.size();
  if (2 * static_cast<std::size_t>(modes) - 1 >= size) {
    Functions units(size, std::vector<double>(size));
    for (std::size_t f = 0; f < size; ++f) units[f][f] = 1;
    return units;
  }
  Functions functions{std::vector<double>(size, 1.0)};
  if (dimension == 2) {
    add_waves(piece, modes, functions);
  } else if (piece.closed) {
    add_surface_modes(piece, false, 1, 2 * modes - 1, functions);
  } else {
    add_surface_modes(piece, false, 1, modes, functions);
    add_surface_modes(piece, true, 0, modes - 1, functions);
  }
  return functions;
}

}  // namespace heatseam::reduced

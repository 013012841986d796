#include "level.hpp"

#include <limits>

#include "heatseam/fv/loops.hpp"
#include "heatseam/fv/operations.hpp"

namespace heatseam::finite_volume {
namespace {

/// A matrix keeps half of the digits of a leak that is this share of its diagonal.
constexpr double faint = 1e-8;

void multiply(Index cells, const Array& a, const Array& b, const Array& product) {
  fv::for_each(
      "leaked heat", 0, cells, KOKKOS_LAMBDA(Index c) { product(c) = a(c) * b(c); });
}

}  // namespace

Level::Level(const Mesh& mesh) : mesh_(mesh) {
  if (mesh.pieces > 1) piece_ = fv::pieces_of(mesh);
}

std::vector<double> Level::sum(const Array& values) const {
  std::vector<double> sums(mesh_.pieces);
  if (mesh_.pieces == 1) {
    sums[0] = fv::sum_of_values(values, mesh_.cells);
  } else {
    const std::vector<double> own = to_host(values);
    for (Index c = 0; c < mesh_.cells; ++c) sums[piece_[c]] += own[c];
  }
  mesh_.communicator.sum(sums.data(), sums.size());
  return sums;
}

bool Level::prepare(const Array& leak, const Array& diagonal) {
  total_leak_ = sum(leak);
  const std::vector<double> stiffness = sum(diagonal);
  bool lost = false;
  for (std::size_t p = 0; p < stiffness.size(); ++p) lost |= total_leak_[p] < faint * stiffness[p];
  if (!lost) return false;
  if (!leak_.is_allocated()) {
    leak_ = Array("leak", mesh_.cells);
    work_ = Array("level work", mesh_.cells);
  }
  fv::copy(leak, mesh_.cells, leak_);
  fv::add(16 * std::numeric_limits<double>::epsilon(), diagonal, mesh_.cells, diagonal);
  return true;
}

void Level::correct(const std::vector<double>& supplied, const Array& solution) const {
  multiply(mesh_.cells, leak_, solution, work_);
  std::vector<double> shift = sum(work_);
  for (std::size_t p = 0; p < shift.size(); ++p) {
    shift[p] = total_leak_[p] > 0 ? (supplied[p] - shift[p]) / total_leak_[p] : 0;
  }
  if (mesh_.pieces == 1) {
    Kokkos::deep_copy(work_, shift[0]);
  } else {
    std::vector<double> own(mesh_.cells);
    for (Index c = 0; c < mesh_.cells; ++c) own[c] = shift[piece_[c]];
    upload(own, work_, 0);
  }
  fv::add(1, work_, mesh_.cells, solution);
}

}  // namespace heatseam::finite_volume

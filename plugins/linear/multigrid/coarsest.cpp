#include "coarsest.hpp"

#include <Teuchos_LAPACK.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <algorithm>
#include <mpi.h>
#include <numeric>

namespace heatseam::tpetra {
namespace {

struct Entry {
  Index row, column;
  double value;
};

std::vector<Entry> own_entries(const CrsMatrix& matrix) {
  const auto local = matrix.getLocalMatrixHost();
  const auto global = [](const auto& map, Index n) {
    return static_cast<Index>(map->getGlobalElement(n));
  };
  std::vector<Entry> entries;
  for (Index i = 0; i < local.numRows(); ++i) {
    for (auto k = local.graph.row_map(i); k < local.graph.row_map(i + 1); ++k) {
      entries.push_back({global(matrix.getRowMap(), i),
                         global(matrix.getColMap(), local.graph.entries(k)), local.values(k)});
    }
  }
  return entries;
}

/// Replaces up to `count` pivots that are all but zero, each of which fixes one unknown. Left
/// alone, they would magnify the round-off in a residual until it swamped the rest. Returns whether
/// none is zero now.
bool pin(std::vector<double>& factors, const std::vector<double>& diagonal, Index count) {
  const auto pivot = [&](std::size_t k) -> double& { return factors[k * (diagonal.size() + 1)]; };
  std::vector<std::pair<double, std::size_t>> faint;
  for (std::size_t k = 0; k < diagonal.size(); ++k) {
    const double share = std::abs(pivot(k) / diagonal[k]);
    if (share < 1e-4) faint.emplace_back(share, k);
  }
  std::sort(faint.begin(), faint.end());
  faint.resize(std::min<std::size_t>(faint.size(), count));
  for (const auto& [share, k] : faint) pivot(k) = diagonal[k];
  for (std::size_t k = 0; k < diagonal.size(); ++k) {
    if (!std::isnormal(pivot(k))) return false;
  }
  return true;
}

}  // namespace

Coarsest::Coarsest(const CrsMatrix& matrix, const Communicator& ranks, Index nullity)
    : ranks_(ranks),
      own_(matrix.getLocalMatrixHost().numRows()),
      all_(static_cast<Index>(matrix.getGlobalNumRows())),
      counts_(ranks.all_gather(std::vector<int>{own_})),
      starts_(counts_.size()),
      whole_("coarsest", all_) {
  std::exclusive_scan(counts_.begin(), counts_.end(), starts_.begin(), 0);

  // LAPACK sees the transpose, whose solutions for unit vectors are the rows of the inverse.
  const auto size = static_cast<std::size_t>(all_);
  std::vector<double> dense(size * size), inverse(own_ * size);
  for (const Entry& entry : ranks.all_gather(own_entries(matrix)))
    dense[entry.row * size + entry.column] += entry.value;
  for (Index i = 0; i < own_; ++i) inverse[i * size + starts_[ranks.rank()] + i] = 1;
  std::vector<double> diagonal(size);
  for (std::size_t k = 0; k < size; ++k) diagonal[k] = dense[k * (size + 1)];
  const Teuchos::LAPACK<int, double> lapack;
  std::vector<int> pivots(size);
  int fault = 0;
  lapack.GETRF(all_, all_, dense.data(), all_, pivots.data(), &fault);
  is_sound_ = ranks.min(pin(dense, diagonal, nullity) ? 1 : 0) > 0;
  if (!is_sound_) return;
  lapack.GETRS('N', all_, own_, dense.data(), all_, pivots.data(), inverse.data(), all_, &fault);
  inverse_ = to_device("inverse", inverse);
}

void Coarsest::solve(const Vector& b, Vector& x) const {
  if (ranks_.size() == 1) {
    copy(b, whole_);
  } else {
    std::vector<double> whole(all_);
    MPI_Allgatherv(b.getLocalViewHost(Tpetra::Access::ReadOnly).data(), own_, MPI_DOUBLE,
                   whole.data(), counts_.data(), starts_.data(), MPI_DOUBLE,
                   MPI_Comm_f2c(ranks_.mpi_handle()));
    upload(whole, whole_, 0);
  }
  multiply_dense(own_, all_, inverse_.data(), whole_.data(),
                 x.getLocalViewDevice(Tpetra::Access::OverwriteAll).data());
}

}  // namespace heatseam::tpetra

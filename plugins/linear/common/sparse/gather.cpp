#include "sparse/gather.hpp"

#include <limits>

#include "heatseam/error.hpp"

namespace heatseam::sparse {

Gather::Gather(const Graph& graph)
    : ranks_(graph.ranks),
      rows_(graph.rows),
      edges_(graph.edges()),
      rows_of_rank_(ranks_.gather(std::vector<Index>{rows_})) {
  if (ranks_.total(edges_) > std::numeric_limits<Index>::max() / 2) {
    throw InputError("the matrix is too large for a direct solver. Use \"automatic\"");
  }
  const std::vector<GlobalIndex> ids = global_rows(graph);
  std::vector<Index> owner(edges_), neighbour(edges_);
  for (Index e = 0; e < edges_; ++e) {
    owner[e] = static_cast<Index>(ids[graph.owner[e]]);
    neighbour[e] = static_cast<Index>(ids[graph.neighbour[e]]);
    if (graph.owner[e] >= rows_) foreign_.push_back(2 * e);
    if (graph.neighbour[e] >= rows_) foreign_.push_back(2 * e + 1);
  }
  for (const Index rows : rows_of_rank_) whole_.rows += rows;
  whole_.owner = ranks_.gather(owner);
  whole_.neighbour = ranks_.gather(neighbour);
}

const HostMatrix& Gather::collect(const Matrix& matrix) {
  matrix_.download(matrix, rows_, edges_);
  if (ranks_.size() == 1) return matrix_;
  // An edge between ranks arrives twice, so each copy carries its own rank's entry, or half of a
  // symmetric pair.
  for (const Index entry : foreign_) {
    if (matrix.symmetric) {
      matrix_.upper[entry / 2] /= 2;
    } else {
      (entry % 2 == 0 ? matrix_.upper : matrix_.lower)[entry / 2] = 0;
    }
  }
  for (auto* part : {&matrix_.diagonal, &matrix_.upper, &matrix_.lower}) {
    *part = ranks_.gather(*part);
  }
  return matrix_;
}

void Gather::solve(const Array& b, const Array& x,
                   const std::function<void(std::vector<double>&)>& solve) {
  vector_.resize(rows_);
  download(b, 0, vector_);
  if (ranks_.size() == 1) {
    solve(vector_);
    upload(vector_, x, 0);
    return;
  }
  std::vector<double> whole = ranks_.gather(vector_);
  solve(whole);
  std::vector<std::vector<double>> parts(ranks_.size());
  auto next = whole.begin();
  for (std::size_t rank = 0; rank < rows_of_rank_.size(); ++rank) {
    parts[rank].assign(next, next + rows_of_rank_[rank]);
    next += rows_of_rank_[rank];
  }
  upload(ranks_.exchange(parts).front(), x, 0);
}

}  // namespace heatseam::sparse

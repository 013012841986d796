#include "sparse/graph.hpp"

#include <cmath>
#include <numeric>
#include <unordered_map>

#include "heatseam/fv/loops.hpp"
#include "sparse/grouping.hpp"

namespace heatseam::sparse {
namespace {

Border border_of(const Mesh& mesh, const Graph& graph) {
  std::unordered_map<GlobalIndex, Index> row_of;
  for (Index e = 0; e < graph.edges(); ++e) {
    const auto [row, other] = std::minmax(graph.owner[e], graph.neighbour[e]);
    if (other >= graph.rows) row_of[mesh.cell_id[row]] = row;
  }
  std::vector<std::vector<GlobalIndex>> wanted(mesh.communicator.size());
  for (Index g = 0; g < mesh.ghosts; ++g) {
    wanted[mesh.ghost_rank[g]].push_back(mesh.cell_id[mesh.cells + g]);
  }
  const auto asked = mesh.communicator.exchange(wanted);

  Border border;
  for (int rank = 0; rank < mesh.communicator.size(); ++rank) {
    if (wanted[rank].empty()) continue;
    for (const GlobalIndex id : asked[rank]) border.rows.push_back(row_of.at(id));
    border.close(rank, static_cast<Index>(wanted[rank].size()));
  }
  return border;
}

void pack(const IndexArray& rows, const double* values, const Array& packed) {
  fv::for_each(
      "pack", 0, static_cast<Index>(rows.size()),
      KOKKOS_LAMBDA(Index i) { packed(i) = values[rows(i)]; });
}

}  // namespace

void Border::close(int rank, Index ghosts) {
  sent.ranks.push_back(rank);
  sent.first.push_back(static_cast<Index>(rows.size()));
  received.ranks.push_back(rank);
  received.first.push_back(received.first.back() + ghosts);
}

Graph graph_of(const Mesh& mesh) {
  Graph graph{mesh.communicator, mesh.cells, to_host(mesh.owner), to_host(mesh.neighbour), {}};
  graph.owner.resize(mesh.inner_faces);
  graph.neighbour.resize(mesh.inner_faces);
  if (mesh.communicator.size() > 1) graph.border = border_of(mesh, graph);
  return graph;
}

Adjacency::Adjacency(const Graph& graph) {
  const std::array<const Index*, 2> ends{graph.owner.data(), graph.neighbour.data()};
  Grouping rows = group_by(2 * graph.edges(), graph.rows, [&](Index index) {
    const Index row = ends[index & 1][index >> 1];
    return row < graph.rows ? row : -1;
  });
  first = std::move(rows.first);
  entry = std::move(rows.member);
  column.resize(entry.size());
  for_each_on_host("columns", first.back(),
                   [&](Index k) { column[k] = ends[~entry[k] & 1][entry[k] >> 1]; });
}

std::vector<double> ghost_values(const Graph& graph, const std::vector<double>& values) {
  const Border& border = graph.border;
  std::vector<double> outgoing, incoming(graph.ghosts());
  outgoing.reserve(border.rows.size());
  for (const Index row : border.rows) outgoing.push_back(values[row]);
  graph.ranks.trade(border.sent, outgoing.data(), border.received, incoming.data());
  return incoming;
}

std::vector<GlobalIndex> global_rows(const Graph& graph) {
  std::vector<double> own(graph.rows);
  std::iota(own.begin(), own.end(), static_cast<double>(graph.ranks.offset(graph.rows)));
  const std::vector<double> ghosts = ghost_values(graph, own);
  std::vector<GlobalIndex> ids(own.begin(), own.end());
  ids.insert(ids.end(), ghosts.begin(), ghosts.end());
  return ids;
}

Exchange::Exchange(const Graph& graph)
    : ranks_(graph.ranks),
      rows_(graph.rows),
      border_(graph.border),
      sent_(to_device("sent", border_.rows)),
      packed_("packed", sent_.size()),
      outgoing_(sent_.size()),
      incoming_(graph.ghosts()) {}

void Exchange::operator()(const Array& values) {
  if (border_.rows.empty()) return;
  pack(sent_, values.data(), packed_);
  download(packed_, 0, outgoing_);
  ranks_.trade(border_.sent, outgoing_.data(), border_.received, incoming_.data());
  upload(incoming_, values, rows_);
}

void HostMatrix::download(const Matrix& matrix, Index rows, Index edges) {
  symmetric = matrix.symmetric;

  diagonal.resize(rows);
  upper.resize(edges);
  lower.resize(symmetric ? 0 : edges);
  heatseam::download(matrix.diagonal, 0, diagonal);
  heatseam::download(matrix.upper, 0, upper);
  heatseam::download(matrix.lower, 0, lower);
}

std::vector<Index> floating_pieces(const Graph& graph, const HostMatrix& matrix) {
  std::vector<Index> later(graph.rows);  // A forest in which each piece's last row is the root.
  std::iota(later.begin(), later.end(), 0);
  const auto root = [&](Index row) {
    while (later[row] != row) row = later[row] = later[later[row]];
    return row;
  };
  std::vector<double> sum = matrix.diagonal;
  for (Index e = 0; e < graph.edges(); ++e) {
    sum[graph.owner[e]] += matrix[2 * e];
    sum[graph.neighbour[e]] += matrix[2 * e + 1];
    if (matrix[2 * e] == 0 && matrix[2 * e + 1] == 0) continue;
    const Index a = root(graph.owner[e]), b = root(graph.neighbour[e]);
    later[std::min(a, b)] = std::max(a, b);
  }
  std::vector<bool> leaks(graph.rows);
  std::vector<Index> floating;
  for (Index row = 0; row < graph.rows; ++row) {
    if (std::abs(sum[row]) > row_sum_noise * matrix.diagonal[row]) leaks[root(row)] = true;
    if (later[row] == row && !leaks[row]) floating.push_back(row);
  }
  return floating;
}

}  // namespace heatseam::sparse

#include "coarsening.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace heatseam::sparse {
namespace {

constexpr Index none = -1;

/// What pairing goes by: the symmetric part of each edge, and the diagonal summed over each row's
/// members.
struct Weights {
  std::vector<double> edge, row;
};

/// The bond w (1 / d_i + 1 / d_j) is the inverse of the pair's two-grid condition number (Napov and
/// Notay, 2012). A row whose good partners are all taken joins the best one's group.
std::vector<Index> pair_up(const Graph& graph, const Weights& weights, Index& groups) {
  const Adjacency adjacency(graph);
  std::vector<double> inverse(graph.rows);
  for (Index i = 0; i < graph.rows; ++i) inverse[i] = 1 / weights.row[i];
  std::vector<Index> group(graph.rows, none);
  groups = 0;
  for (Index i = 0; i < graph.rows; ++i) {
    if (group[i] != none) continue;
    struct Partner {
      Index row = none;
      double bond = 0;
    } free, taken;
    for (Index k = adjacency.first[i]; k < adjacency.first[i + 1]; ++k) {
      const Index j = adjacency.column[k];
      if (j >= graph.rows) continue;
      const double bond = weights.edge[adjacency.entry[k] / 2] * (inverse[i] + inverse[j]);
      Partner& best = group[j] == none ? free : taken;
      // Near ties go to the first, which keeps the groups of a regular grid regular.
      if (bond > 1.1 * best.bond) best = {j, bond};
    }
    if (free.bond < 0.4 * taken.bond) {
      group[i] = group[taken.row];
      continue;
    }
    group[i] = groups++;
    if (free.row != none) group[free.row] = group[i];
  }
  return group;
}

/// Sets the coarse graph's border, and returns the coarse row or ghost of each fine one. Both sides
/// of a border list its groups in rising order, so they agree with no further message.
std::vector<Index> contract_border(const Graph& fine, const std::vector<Index>& group,
                                   Graph& coarse) {
  const std::vector<double> remote = ghost_values(fine, {group.begin(), group.end()});
  const auto distinct = [](std::vector<Index> values) {
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return values;
  };
  const Border& border = fine.border;
  std::vector<Index> all = group;
  for (std::size_t peer = 0; peer < border.sent.ranks.size(); ++peer) {
    std::vector<Index> sent;
    for (Index k = border.sent.first[peer]; k < border.sent.first[peer + 1]; ++k) {
      sent.push_back(group[border.rows[k]]);
    }
    for (const Index row : distinct(sent)) coarse.border.rows.push_back(row);
    const std::vector<Index> theirs(remote.begin() + border.received.first[peer],
                                    remote.begin() + border.received.first[peer + 1]);
    const std::vector<Index> ghosts = distinct(theirs);
    for (const Index row : theirs) {
      const auto ghost = std::lower_bound(ghosts.begin(), ghosts.end(), row) - ghosts.begin();
      all.push_back(coarse.rows + coarse.ghosts() + static_cast<Index>(ghost));
    }
    coarse.border.close(border.sent.ranks[peer], static_cast<Index>(ghosts.size()));
  }
  return all;
}

/// Makes one edge, owned by its lower end, of all those between two groups.
void contract_edges(const Graph& fine, const std::vector<Index>& group, Coarsening& result) {
  Graph& coarse = result.graph;
  const auto ends = [&](Index e) {
    return std::minmax(group[fine.owner[e]], group[fine.neighbour[e]]);
  };
  std::vector<Index> first(coarse.rows + 2);
  for (Index e = 0; e < fine.edges(); ++e) {
    if (const auto [low, high] = ends(e); low != high) ++first[low + 2];
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<Index> by_low_end(first.back());
  for (Index e = 0; e < fine.edges(); ++e) {
    if (const auto [low, high] = ends(e); low != high) by_low_end[first[low + 1]++] = e;
  }
  result.entry.assign(fine.edges(), none);
  std::vector<Index> edge_to(coarse.rows + coarse.ghosts(), none);
  for (const Index e : by_low_end) {
    const auto [low, high] = ends(e);
    if (edge_to[high] == none || coarse.owner[edge_to[high]] != low) {
      edge_to[high] = coarse.edges();
      coarse.owner.push_back(low);
      coarse.neighbour.push_back(high);
    }
    result.entry[e] = 2 * edge_to[high] + (group[fine.owner[e]] == low ? 0 : 1);
  }
}

Coarsening contract_pairs(const Graph& fine, const Weights& weights) {
  Coarsening result;
  result.graph.ranks = fine.ranks;
  result.group = pair_up(fine, weights, result.graph.rows);
  contract_edges(fine, contract_border(fine, result.group, result.graph), result);
  return result;
}

Weights summed(const Weights& fine, const Coarsening& coarsening) {
  Weights coarse{std::vector<double>(coarsening.graph.edges()),
                 std::vector<double>(coarsening.graph.rows)};
  for (std::size_t e = 0; e < fine.edge.size(); ++e) {
    if (coarsening.entry[e] != none) coarse.edge[coarsening.entry[e] / 2] += fine.edge[e];
  }
  for (std::size_t i = 0; i < fine.row.size(); ++i) coarse.row[coarsening.group[i]] += fine.row[i];
  return coarse;
}

}  // namespace

Coarsening coarsen(const Graph& graph, const HostMatrix& matrix) {
  Weights weights{std::vector<double>(graph.edges()), matrix.diagonal};
  for (Index e = 0; e < graph.edges(); ++e) weights.edge[e] = -matrix[2 * e] - matrix[2 * e + 1];
  Coarsening result = contract_pairs(graph, weights);
  Coarsening second = contract_pairs(result.graph, summed(weights, result));
  for (Index& group : result.group) group = second.group[group];
  for (Index& entry : result.entry) {
    const Index onward = entry == none ? none : second.entry[entry / 2];
    entry = onward == none ? none : onward ^ (entry % 2);
  }
  result.graph = std::move(second.graph);
  return result;
}

}  // namespace heatseam::sparse

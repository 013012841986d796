#include "coarsening.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sparse/grouping.hpp"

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
///
/// It numbers the groups of the rows [begin, end) from zero, and returns how many there are.
Index pair_block(const Adjacency& adjacency, const Weights& weights, Index begin, Index end,
                 std::vector<Index>& group) {
  std::vector<double> inverse(end - begin);
  for (Index i = begin; i < end; ++i) inverse[i - begin] = 1 / weights.row[i];
  Index groups = 0;
  for (Index i = begin; i < end; ++i) {
    if (group[i] != none) continue;
    struct Partner {
      Index row = none;
      double bond = 0;
    } free, taken;
    for (Index k = adjacency.first[i]; k < adjacency.first[i + 1]; ++k) {
      const Index j = adjacency.column[k];
      if (j < begin || j >= end) continue;
      const double bond =
          weights.edge[adjacency.entry[k] / 2] * (inverse[i - begin] + inverse[j - begin]);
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
  return groups;
}

void pair_up(const Graph& graph, const Weights& weights, Coarsening& result) {
  const Adjacency adjacency(graph);
  const std::vector<Index>& first_row = result.first_row;
  std::vector<Index>& first_group = result.first_group;
  const int blocks = static_cast<int>(first_row.size()) - 1;
  result.group.assign(graph.rows, none);
  first_group.assign(blocks + 1, 0);
  side_by_side("pair rows", blocks, [&](int n) {
    first_group[n + 1] =
        pair_block(adjacency, weights, first_row[n], first_row[n + 1], result.group);
  });
  std::partial_sum(first_group.begin(), first_group.end(), first_group.begin());
  side_by_side("number groups", blocks, [&](int n) {
    for (Index i = first_row[n]; i < first_row[n + 1]; ++i) result.group[i] += first_group[n];
  });
  result.graph.rows = first_group.back();
}

/// Sets the coarse graph's border, and returns the coarse row or ghost of each fine one. Both sides
/// of a border list its groups in rising order, so they agree with no further message.
std::vector<Index> contract_border(const Graph& fine, const std::vector<Index>& group,
                                   Graph& coarse) {
  if (fine.ghosts() == 0) return group;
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
  const Grouping by_low_end = group_by(fine.edges(), coarse.rows, [&](Index e) {
    const auto [low, high] = ends(e);
    return low != high ? low : none;
  });
  result.entry.assign(fine.edges(), none);
  const Shares shares(coarse.rows);
  std::vector<Graph> parts(shares.count);
  side_by_side("contract edges", shares.count, [&](int n) {
    Graph part;
    std::vector<Index> edge_to(coarse.rows + coarse.ghosts(), none);
    for (Index k = by_low_end.first[shares.begin(n)], end = by_low_end.first[shares.end(n)];
         k < end; ++k) {
      const Index e = by_low_end.member[k];
      const auto [low, high] = ends(e);
      if (edge_to[high] == none || part.owner[edge_to[high]] != low) {
        edge_to[high] = part.edges();
        part.owner.push_back(low);
        part.neighbour.push_back(high);
      }
      result.entry[e] = 2 * edge_to[high] + (group[fine.owner[e]] == low ? 0 : 1);
    }
    parts[n] = std::move(part);
  });
  for (int n = 0; n < shares.count; ++n) {
    const Index shift = 2 * coarse.edges(), end = by_low_end.first[shares.end(n)];
    for (Index k = by_low_end.first[shares.begin(n)]; shift > 0 && k < end; ++k)
      result.entry[by_low_end.member[k]] += shift;
    coarse.owner.insert(coarse.owner.end(), parts[n].owner.begin(), parts[n].owner.end());
    coarse.neighbour.insert(coarse.neighbour.end(), parts[n].neighbour.begin(),
                            parts[n].neighbour.end());
  }
}

Coarsening contract_pairs(const Graph& fine, const Weights& weights, std::vector<Index> first_row) {
  Coarsening result;
  result.graph.ranks = fine.ranks;
  result.first_row = std::move(first_row);
  pair_up(fine, weights, result);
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
  for_each_on_host("weigh edges", graph.edges(),
                   [&](Index e) { weights.edge[e] = -matrix[2 * e] - matrix[2 * e + 1]; });
  const Shares blocks(graph.rows);
  std::vector<Index> first_row(blocks.count + 1);
  for (int n = 0; n < blocks.count; ++n) first_row[n + 1] = blocks.end(n);
  Coarsening result = contract_pairs(graph, weights, std::move(first_row));
  Coarsening second = contract_pairs(result.graph, summed(weights, result), result.first_group);
  for (Index& group : result.group) group = second.group[group];
  for_each_on_host("join contractions", graph.edges(), [&](Index e) {
    Index& entry = result.entry[e];
    const Index onward = entry == none ? none : second.entry[entry / 2];
    entry = onward == none ? none : onward ^ (entry % 2);
  });
  result.graph = std::move(second.graph);
  result.first_group = std::move(second.first_group);
  return result;
}

}  // namespace heatseam::sparse

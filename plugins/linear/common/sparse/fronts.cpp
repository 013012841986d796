#include "sparse/fronts.hpp"

#include <algorithm>
#include <amd.h>
#include <array>
#include <new>
#include <numeric>
#include <tuple>
#include <utility>

#include "shared_results.hpp"

namespace heatseam::sparse {
namespace {

constexpr Index none = -1;

/// A graph whose rows have been put in an order.
class Ordered {
 public:
  Ordered(const Adjacency& adjacency, const std::vector<Index>& order)
      : adjacency_(adjacency), order_(order), position_(order.size()) {
    for (Index i = 0; i < size(); ++i) position_[order[i]] = i;
  }

  Index size() const { return static_cast<Index>(order_.size()); }

  /// Calls visit(other unknown, index of the entry in this unknown's row).
  template <class Visit>
  void each_beside(Index unknown, const Visit& visit) const {
    const Index row = order_[unknown];
    for (Index k = adjacency_.first[row]; k < adjacency_.first[row + 1]; ++k) {
      visit(position_[adjacency_.column[k]], adjacency_.entry[k]);
    }
  }

 private:
  const Adjacency& adjacency_;
  const std::vector<Index>& order_;
  std::vector<Index> position_;
};

std::vector<Index> minimum_degree(const Adjacency& adjacency, Index rows) {
  std::vector<Index> order(rows);
  std::iota(order.begin(), order.end(), 0);
  if (adjacency.column.empty()) return order;
  if (amd_order(rows, adjacency.first.data(), adjacency.column.data(), order.data(), nullptr,
                nullptr) < AMD_OK) {
    throw std::bad_alloc();
  }
  return order;
}

/// For each unknown, the first later one that its column of the factor touches.
std::vector<Index> elimination_tree(const Ordered& graph) {
  std::vector<Index> parent(graph.size(), none), ancestor(graph.size(), none);
  for (Index j = 0; j < graph.size(); ++j) {
    graph.each_beside(j, [&](Index i, Index /*entry*/) {
      while (i != none && i < j) {
        const Index next = std::exchange(ancestor[i], j);
        if (next == none) parent[i] = j;
        i = next;
      }
    });
  }
  return parent;
}

/// The same elimination, with every subtree in one run, so that remainders wait on a stack.
std::vector<Index> postordered(const std::vector<Index>& order, const std::vector<Index>& parent) {
  const auto n = static_cast<Index>(order.size());
  std::vector<Index> size(n, 1), end(n), result(n);
  for (Index j = 0; j < n; ++j) {
    if (parent[j] != none) size[parent[j]] += size[j];
  }
  Index end_of_roots = n;
  for (Index j = n - 1; j >= 0; --j) {
    Index& free_end = parent[j] == none ? end_of_roots : end[parent[j]];
    end[j] = free_end - 1;
    result[end[j]] = order[j];
    free_end -= size[j];
  }
  return result;
}

/// The entries below the diagonal in each column of the factor.
std::vector<Index> column_counts(const Ordered& graph, const std::vector<Index>& parent) {
  std::vector<Index> count(graph.size()), seen(graph.size(), none);
  for (Index j = 0; j < graph.size(); ++j) {
    graph.each_beside(j, [&](Index i, Index /*entry*/) {
      for (; i < j && seen[i] != j; i = parent[i]) {
        seen[i] = j;
        ++count[i];
      }
    });
  }
  return count;
}

/// Joins each unknown to the front of its last child, if that stores few zeros.
std::vector<Front> group(const std::vector<Index>& parent, const std::vector<Index>& count) {
  std::vector<Front> fronts;
  double zeros = 0;
  for (Index j = 0; j < static_cast<Index>(parent.size()); ++j) {
    if (j > 0 && parent[j - 1] == j) {
      Front& front = fronts.back();
      zeros += 1.0 * front.width * (count[j] + 1 - front.below);
      if (zeros <= 4 + 0.05 * front.width * front.size()) {
        ++front.width;
        front.below = count[j];
        continue;
      }
    }
    fronts.push_back({j, 1, count[j]});
    zeros = 0;
  }
  return fronts;
}

/// Lists the later unknowns of one front after another, and where everything lands in it.
class Layout {
 public:
  Layout(const Ordered& graph, Fronts& plan)
      : graph_(graph), plan_(plan), seen_(graph.size(), none), row_(graph.size()) {}

  void add(Front& front) {
    const Index end = front.first + front.width;
    auto children = waiting_.end();
    while (children != waiting_.begin() && plan_.below[children[-1]->first_below] < end) --children;
    front.children = static_cast<Index>(waiting_.end() - children);
    list_below(front, children);

    for (Index i = 0; i < front.width; ++i) row_[front.first + i] = i;
    for (Index i = 0; i < front.below; ++i) {
      row_[plan_.below[front.first_below + i]] = front.width + i;
    }
    std::for_each(children, waiting_.end(), [&](const Front* child) {
      for (Index k = child->first_below; k < child->first_below + child->below; ++k) {
        plan_.in_parent[k] = row_[plan_.below[k]];
      }
    });
    for (Index j = front.first; j < end; ++j) list_entries(j);
    waiting_.erase(children, waiting_.end());
    if (front.below > 0) waiting_.push_back(&front);
  }

 private:
  void list_below(Front& front, std::vector<const Front*>::iterator children) {
    const Index end = front.first + front.width;
    const auto touch = [&](Index i, Index /*entry*/) {
      if (i >= end && std::exchange(seen_[i], end) != end) plan_.below.push_back(i);
    };
    front.first_below = static_cast<Index>(plan_.below.size());
    std::for_each(children, waiting_.end(), [&](const Front* child) {
      for (Index i = 0; i < child->below; ++i) touch(plan_.below[child->first_below + i], none);
    });
    for (Index j = front.first; j < end; ++j) graph_.each_beside(j, touch);
    std::sort(plan_.below.begin() + front.first_below, plan_.below.end());
    plan_.in_parent.resize(plan_.below.size());
  }

  void list_entries(Index j) {
    graph_.each_beside(j, [&](Index i, Index entry) {
      if (i < j) return;
      plan_.entry.push_back(entry ^ 1);
      plan_.entry_row.push_back(row_[i]);
    });
    plan_.first_entry.push_back(static_cast<Index>(plan_.entry.size()));
  }

  const Ordered& graph_;
  Fronts& plan_;
  std::vector<Index> seen_, row_;
  std::vector<const Front*> waiting_;
};

/// Children still come before their parents, but fronts of one shape follow each other. Most are
/// tiny, and would otherwise cost more in mispredicted loops than in arithmetic.
std::vector<Index> substitution_order(const Fronts& plan) {
  std::vector<Index> height(plan.order.size());
  std::vector<std::array<Index, 4>> keys;
  for (const Front& front : plan.fronts) {
    const auto own = height.begin() + front.first;
    const Index level = *std::max_element(own, own + front.width);
    keys.push_back({level, front.width, front.below, static_cast<Index>(keys.size())});
    if (front.below == 0) continue;
    Index& above = height[plan.below[front.first_below]];
    above = std::max(above, level + 1);
  }
  std::sort(keys.begin(), keys.end());
  std::vector<Index> order;
  order.reserve(keys.size());
  for (const auto& key : keys) order.push_back(key.back());
  return order;
}

}  // namespace

Fronts::Fronts(const Graph& graph) : first_entry{0} {
  const Adjacency adjacency(graph);
  const std::vector<Index> by_degree = minimum_degree(adjacency, graph.rows);
  order = postordered(by_degree, elimination_tree(Ordered(adjacency, by_degree)));
  const Ordered ordered(adjacency, order);
  const std::vector<Index> parent = elimination_tree(ordered);
  fronts = group(parent, column_counts(ordered, parent));

  Layout layout(ordered, *this);
  for (Front& front : fronts) layout.add(front);
  for (const Index n : substitution_order(*this)) {
    Front& front = fronts[n];
    front.panel = panels;
    panels += static_cast<std::size_t>(front.size()) * front.width;
    largest = std::max(largest, front.size());
    substitutions.emplace_back(front).first_below = static_cast<Index>(later.size());
    const auto first = below.begin() + front.first_below;
    later.insert(later.end(), first, first + front.below);
  }
}

std::shared_ptr<const Fronts> fronts_of(const Graph& graph) {
  using Key = std::tuple<Index, std::vector<Index>, std::vector<Index>>;
  static SharedResults<Key, Fronts> known;
  return known.get({graph.rows, graph.owner, graph.neighbour}, [&] { return Fronts(graph); });
}

}  // namespace heatseam::sparse

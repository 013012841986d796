#pragma once

#include <utility>
#include <vector>

#include "heatseam/threads.hpp"

namespace heatseam::sparse {

/// Items sorted into groups, on the host. Group g has the members [first[g], first[g + 1]), rising.
struct Grouping {
  std::vector<Index> first, member;
};

/// Sorts the items [0, items) by group_of(item), leaving out those for which that is negative.
template <class GroupOf>
Grouping group_by(Index items, Index groups, const GroupOf& group_of) {
  // Each share counts for every group, so many shares would cost more than they gain.
  const Shares shares(items, std::max(items / 8, 2048));
  std::vector<std::vector<Index>> next(shares.count);
  const auto each_member = [&](int n, const auto& visit) {
    for (Index item = shares.begin(n), end = shares.end(n); item < end; ++item) {
      if (const Index group = group_of(item); group >= 0) visit(item, next[n][group]);
    }
  };
  side_by_side("count members", shares.count, [&](int n) {
    next[n].resize(groups);
    each_member(n, [](Index /*item*/, Index& count) { ++count; });
  });
  Grouping result{std::vector<Index>(groups + 1), {}};
  Index total = 0;
  for (Index group = 0; group < groups; ++group) {
    for (std::vector<Index>& share : next) total += std::exchange(share[group], total);
    result.first[group + 1] = total;
  }
  result.member.resize(total);
  side_by_side("place members", shares.count, [&](int n) {
    each_member(n, [&](Index item, Index& place) { result.member[place++] = item; });
  });
  return result;
}

}  // namespace heatseam::sparse

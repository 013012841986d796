#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "heatseam/vec3.hpp"

// Work on the host's own memory, such as set-up and output, shared among the host's threads. The
// work must not allocate an Array, start a kernel or call on other ranks.
namespace heatseam {

/// This rank's. It is 1 unless Kokkos has a back end for threads.
int host_threads();

/// Calls work(n) for each n in [0, count), side by side. If any throws, so does this, as the
/// lowest.
void side_by_side(const char* name, int count, const std::function<void(int n)>& work);

/// The indices [0, size), cut into a range for each thread, or fewer if they would be short.
struct Shares {
  Index size;
  int count;

  explicit Shares(Index of_size, Index shortest = 2048)
      : size(of_size), count(std::clamp(size / shortest, 1, host_threads())) {}

  HEATSEAM_INLINE Index begin(int n) const {
    return static_cast<Index>(GlobalIndex{size} * n / count);
  }
  HEATSEAM_INLINE Index end(int n) const { return begin(n + 1); }
};

/// Calls body(i) for each i in [0, size).
template <class Body>
void for_each_on_host(const char* name, Index size, const Body& body) {
  const Shares shares(size);
  side_by_side(name, shares.count, [&](int n) {
    for (Index i = shares.begin(n), end = shares.end(n); i < end; ++i) body(i);
  });
}

/// Calls add(i, list) for each i in [0, size), with one list for each of the Shares.
template <class Item, class Add>
std::vector<std::vector<Item>> lists_on_host(const char* name, Index size, const Add& add) {
  const Shares shares(size);
  std::vector<std::vector<Item>> lists(shares.count);
  side_by_side(name, shares.count, [&](int n) {
    std::vector<Item> list;  // Not in place, where it would share a cache line with the next.
    for (Index i = shares.begin(n), end = shares.end(n); i < end; ++i) add(i, list);
    lists[n] = std::move(list);
  });
  return lists;
}

}  // namespace heatseam

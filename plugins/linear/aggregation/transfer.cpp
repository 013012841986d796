#include "transfer.hpp"

#include "heatseam/fv/loops.hpp"
#include "sparse/grouping.hpp"

namespace heatseam::sparse {
namespace {

Transfer::Members on_device(const std::vector<Index>& first, const std::vector<Index>& member) {
  return {to_device("first", first), to_device("member", member)};
}

/// Calls done(group, sum) with the sum of values[member] over each group.
template <class Values, class Done>
void sum_groups(const char* name, const Transfer::Members& groups, Values values, Done done) {
  const Index *first = groups.first.data(), *member = groups.member.data();
  Kokkos::parallel_for(
      name, Kokkos::RangePolicy<Kokkos::IndexType<Index>>(0, groups.first.extent_int(0) - 1),
      KOKKOS_LAMBDA(Index group) {
        double sum = 0;
        for (Index k = first[group]; k < first[group + 1]; ++k) sum += values[member[k]];
        done(group, sum);
      });
}

/// out = start + sign * sum
struct Store {
  double* out;
  const double* start = nullptr;
  double sign = 1;

  HEATSEAM_INLINE void operator()(Index i, double sum) const {
    out[i] = (start != nullptr ? start[i] : 0) + sign * sum;
  }
};

/// Groups differ in size, so on a CPU scattering is several times faster than gathering, whose
/// loop lengths are mispredicted.
void scatter(const IndexArray& first_row, const IndexArray& first_group, const Index* group,
             const double* fine, double* coarse) {
  const Index *row = first_row.data(), *target = first_group.data();
  Kokkos::parallel_for(
      "restrict", Kokkos::RangePolicy<Kokkos::IndexType<int>>(0, first_row.extent_int(0) - 1),
      KOKKOS_LAMBDA(int block) {
        for (Index g = target[block]; g < target[block + 1]; ++g) coarse[g] = 0;
        for (Index i = row[block]; i < row[block + 1]; ++i) coarse[group[i]] += fine[i];
      });
}

void spread_groups(Index size, const Index* group, const double* coarse, double* fine) {
  fv::for_each(
      "prolong", 0, size, KOKKOS_LAMBDA(Index i) { fine[i] += coarse[group[i]]; });
}

}  // namespace

Transfer::Transfer(const Coarsening& coarsening)
    : group_(to_device("group", coarsening.group)),
      first_row_(to_device("first_row", coarsening.first_row)),
      first_group_(to_device("first_group", coarsening.first_group)) {
  const Graph& coarse = coarsening.graph;
  const Grouping rows =
      group_by(group_.extent_int(0), coarse.rows, [&](Index row) { return coarsening.group[row]; });
  rows_ = on_device(rows.first, rows.member);

  const std::vector<Index>& entry = coarsening.entry;
  Grouping edges = group_by(static_cast<Index>(entry.size()), coarse.edges(),
                            [&](Index edge) { return entry[edge] >> 1; });
  for_each_on_host("turn edges", edges.first.back(), [&](Index k) {
    edges.member[k] = 2 * edges.member[k] + entry[edges.member[k]] % 2;
  });
  edges_ = on_device(edges.first, edges.member);

  const Adjacency adjacency(coarse);
  entries_ = on_device(adjacency.first, adjacency.entry);
}

void Transfer::restrict_vector(const Array& fine, const Array& coarse) const {
  if (fv::on_host)
    return scatter(first_row_, first_group_, group_.data(), fine.data(), coarse.data());
  sum_groups("restrict", rows_, fine.data(), Store{coarse.data()});
}

void Transfer::prolong(const Array& coarse, const Array& fine) const {
  spread_groups(group_.extent_int(0), group_.data(), coarse.data(), fine.data());
}

void Transfer::restrict_matrix(const Matrix& fine, const Array& coarse_leak,
                               const Matrix& coarse) const {
  Entries entries(fine);
  sum_groups("restrict_edges", edges_, entries, Store{coarse.upper.data()});
  std::swap(entries.upper, entries.lower);
  if (!coarse.symmetric) sum_groups("restrict_edges", edges_, entries, Store{coarse.lower.data()});
  sum_groups("coarse_diagonal", entries_, Entries(coarse),
             Store{coarse.diagonal.data(), coarse_leak.data(), -1});
}

}  // namespace heatseam::sparse

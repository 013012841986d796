#include "transfer.hpp"

#include "heatseam/fv/loops.hpp"

namespace heatseam::sparse {
namespace {

/// Groups differ in size, so on one thread scattering is several times faster than gathering,
/// whose loop lengths are mispredicted. Other back ends pay for it with an atomic addition.
KOKKOS_INLINE_FUNCTION void add_to(double& total, double value) {
#if defined(KOKKOS_ENABLE_SERIAL)
  if constexpr (std::is_same_v<Kokkos::DefaultExecutionSpace, Kokkos::Serial>) {
    total += value;
    return;
  }
#endif
  Kokkos::atomic_add(&total, value);
}

template <class Body>
void scatter(const char* name, std::size_t count, const Body& body) {
  Kokkos::parallel_for(name, Kokkos::RangePolicy<Kokkos::IndexType<Index>>(0, count), body);
}

void clear(std::size_t size, double* values) {
  fv::for_each(
      "clear_coarse", 0, static_cast<Index>(size), KOKKOS_LAMBDA(Index i) { values[i] = 0; });
}

void add_groups(std::size_t size, const Index* group, const double* fine, double* coarse) {
  scatter(
      "restrict", size, KOKKOS_LAMBDA(Index i) { add_to(coarse[group[i]], fine[i]); });
}

void spread_groups(Index size, const Index* group, const double* coarse, double* fine) {
  fv::for_each(
      "prolong", 0, size, KOKKOS_LAMBDA(Index i) { fine[i] += coarse[group[i]]; });
}

void add_edges(const IndexArray& edge, const IndexArray& entry, const Matrix& fine,
               const Matrix& coarse) {
  clear(coarse.upper.size(), coarse.upper.data());
  if (!coarse.symmetric) clear(coarse.lower.size(), coarse.lower.data());
  scatter(
      "restrict_edges", edge.size(), KOKKOS_LAMBDA(Index n) {
        double* upper = &coarse.upper(entry(n) >> 1);
        double* lower = &coarse.lower(entry(n) >> 1);
        const bool turned = (entry(n) & 1) != 0;
        add_to(*(turned ? lower : upper), fine.upper(edge(n)));
        if (!coarse.symmetric) add_to(*(turned ? upper : lower), fine.lower(edge(n)));
      });
}

void set_diagonal(const IndexArray& owner, const IndexArray& neighbour, const Array& leak,
                  const Matrix& matrix) {
  const auto rows = static_cast<Index>(matrix.diagonal.size());
  fv::for_each(
      "coarse_leak", 0, rows, KOKKOS_LAMBDA(Index i) { matrix.diagonal(i) = leak(i); });
  scatter(
      "coarse_diagonal", owner.size(), KOKKOS_LAMBDA(Index e) {
        add_to(matrix.diagonal(owner(e)), -matrix.upper(e));
        if (neighbour(e) < rows) add_to(matrix.diagonal(neighbour(e)), -matrix.lower(e));
      });
}

}  // namespace

Transfer::Transfer(const Coarsening& coarsening)
    : coarse_rows_(coarsening.graph.rows),
      group_(to_device("group", coarsening.group)),
      owner_(to_device("owner", coarsening.graph.owner)),
      neighbour_(to_device("neighbour", coarsening.graph.neighbour)) {
  std::vector<Index> edges, entries;
  for (std::size_t e = 0; e < coarsening.entry.size(); ++e) {
    if (coarsening.entry[e] < 0) continue;
    edges.push_back(static_cast<Index>(e));
    entries.push_back(coarsening.entry[e]);
  }
  fine_edge_ = to_device("fine_edge", edges);
  coarse_entry_ = to_device("coarse_entry", entries);
}

void Transfer::restrict_vector(const Array& fine, const Array& coarse) const {
  clear(coarse_rows_, coarse.data());
  add_groups(group_.size(), group_.data(), fine.data(), coarse.data());
}

void Transfer::prolong(const Array& coarse, const Array& fine) const {
  spread_groups(static_cast<Index>(group_.size()), group_.data(), coarse.data(), fine.data());
}

void Transfer::restrict_matrix(const Matrix& fine, const Array& coarse_leak,
                               const Matrix& coarse) const {
  add_edges(fine_edge_, coarse_entry_, fine, coarse);
  set_diagonal(owner_, neighbour_, coarse_leak, coarse);
}

}  // namespace heatseam::sparse

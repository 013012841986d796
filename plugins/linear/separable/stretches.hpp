#pragma once

#include "heatseam/fv/loops.hpp"
#include "heatseam/threads.hpp"

namespace heatseam::separable {

/// Calls body(row, first, last) on stretches that cover the columns [0, length) of each row.
/// A CPU thread gets long stretches, for the body to vectorise, and a GPU thread one column.
template <class Body>
void for_stretches(const char* name, Index rows, Index length, const Body& body) {
  if (length == 0) return;
  Index stretch = 1;
  if (fv::on_host) {
    // A few rows are cut so that each thread gets as much, in whole cache lines.
    const Index threads = rows < 4 * host_threads() ? host_threads() : 1;
    const Index parts = threads * ((length + 1024 * threads - 1) / (1024 * threads));
    stretch = (length + 8 * parts - 1) / (8 * parts) * 8;
  }
  const Index per_row = (length + stretch - 1) / stretch;
  Kokkos::parallel_for(
      name, Kokkos::RangePolicy<Kokkos::IndexType<Index>>(0, rows * per_row),
      KOKKOS_LAMBDA(Index n) {
        const Index row = per_row == 1 ? n : n / per_row;
        const Index first = (n - row * per_row) * stretch;
        body(row, first, length - first < stretch ? length : first + stretch);
      });
}

}  // namespace heatseam::separable

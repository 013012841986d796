#pragma once

#include "heatseam/fv/loops.hpp"

namespace heatseam::separable {

/// Calls body(row, first, last) on stretches that cover the columns [0, length) of each row.
/// A CPU thread gets long stretches, for the body to vectorise, and a GPU thread one column.
template <class Body>
void for_stretches(const char* name, Index rows, Index length, const Body& body) {
  constexpr Index stretch = fv::on_host ? 1024 : 1;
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

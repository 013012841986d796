#pragma once

#include "heatseam/array.hpp"

namespace heatseam {

/// An array as the host sees it, for set-up. On a CPU that is no copy.
template <class T>
auto seen_on_host(const ArrayOf<T>& array) {
  return Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), array);
}

}  // namespace heatseam

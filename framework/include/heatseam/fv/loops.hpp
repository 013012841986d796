#pragma once

#include <type_traits>

#include "heatseam/array.hpp"

// Named Kokkos kernels over a range of indices. On a CPU each thread takes a stretch of the range
// and vectorises it, which Kokkos' own loop does not; so no iteration may depend on another.
namespace heatseam::fv {

inline constexpr bool on_host =
    std::is_same_v<Kokkos::DefaultExecutionSpace::memory_space, Kokkos::HostSpace>;

namespace detail {

/// The indices that one thread takes at a time.
inline constexpr Index stretch = on_host ? 2048 : 1;

template <class Body>
struct Stretches {
  Index begin, end;
  Body body;

  Kokkos::RangePolicy<> policy() const {
    return Kokkos::RangePolicy<>(0, (end - begin + stretch - 1) / stretch);
  }
  HEATSEAM_INLINE Index first(Index n) const { return begin + n * stretch; }
  HEATSEAM_INLINE Index last(Index n) const {
    return end - first(n) < stretch ? end : first(n + 1);
  }
};

template <class Body>
struct Each : Stretches<Body> {
  __attribute__((flatten)) KOKKOS_INLINE_FUNCTION void operator()(Index n) const {
    const Index last = this->last(n);
#pragma omp simd
    for (Index i = this->first(n); i < last; ++i) this->body(i);
  }
};

template <class Body>
struct Sum : Stretches<Body> {
  __attribute__((flatten)) KOKKOS_INLINE_FUNCTION void operator()(Index n, double& total) const {
    const Index last = this->last(n);
    double part = 0;
#pragma omp simd reduction(+ : part)
    for (Index i = this->first(n); i < last; ++i) part += this->body(i);
    total += part;
  }
};

template <class Body>
struct Largest : Stretches<Body> {
  __attribute__((flatten)) KOKKOS_INLINE_FUNCTION void operator()(Index n, double& largest) const {
    const Index last = this->last(n);
    double part = largest;
#pragma omp simd reduction(max : part)
    for (Index i = this->first(n); i < last; ++i) {
      const double value = this->body(i);
      part = value > part ? value : part;
    }
    largest = part;
  }
};

}  // namespace detail

/// Calls body(i) for each i in [begin, end).
template <class Body>
void for_each(const char* name, Index begin, Index end, const Body& body) {
  if (end <= begin) return;
  const detail::Each<Body> kernel{{begin, end, body}};
  Kokkos::parallel_for(name, kernel.policy(), kernel);
}

/// The sum of body(i) on this rank.
template <class Body>
double sum_of(const char* name, Index begin, Index end, const Body& body) {
  double total = 0;
  if (end <= begin) return total;
  const detail::Sum<Body> kernel{{begin, end, body}};
  Kokkos::parallel_reduce(name, kernel.policy(), kernel, total);
  return total;
}

/// The largest body(i) on this rank, or the lowest double if the range is empty.
/// It passes over not-a-number.
template <class Body>
double max_of(const char* name, Index begin, Index end, const Body& body) {
  double largest = Kokkos::reduction_identity<double>::max();
  if (end <= begin) return largest;
  const detail::Largest<Body> kernel{{begin, end, body}};
  Kokkos::parallel_reduce(name, kernel.policy(), kernel, Kokkos::Max<double>(largest));
  return largest;
}

}  // namespace heatseam::fv

#pragma once

#include <cfloat>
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

/// A CPU's loop ends before its caller goes on, so it is spared counting a copy of each View.
template <class Body>
using Held = std::conditional_t<on_host, const Body&, Body>;

template <class Body>
struct Stretches {
  Index begin, end;
  Held<Body> body;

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

struct Add {
  static constexpr double identity = 0;
  HEATSEAM_INLINE static double join(double a, double b) { return a + b; }
};

struct Larger {
  static constexpr double identity = -DBL_MAX;
  HEATSEAM_INLINE static double join(double a, double b) { return b > a ? b : a; }
};

/// One running result would make each addition wait for the last, so there are many.
template <class Body, class Rule>
struct Reduce : Stretches<Body> {
  static constexpr Index lanes = on_host ? 64 : 1;

  __attribute__((flatten)) KOKKOS_INLINE_FUNCTION void operator()(Index n, double& result) const {
    double parts[lanes];
    for (double& part : parts) part = Rule::identity;
    const Index last = this->last(n);
    for (Index first = this->first(n); first < last; first += lanes) {
      const Index count = last - first < lanes ? last - first : lanes;
#pragma omp simd
      for (Index k = 0; k < count; ++k) parts[k] = Rule::join(parts[k], this->body(first + k));
    }
    for (Index half = lanes / 2; half > 0; half /= 2) {
#pragma omp simd
      for (Index k = 0; k < half; ++k) parts[k] = Rule::join(parts[k], parts[k + half]);
    }
    result = Rule::join(result, parts[0]);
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
  const detail::Reduce<Body, detail::Add> kernel{{begin, end, body}};
  Kokkos::parallel_reduce(name, kernel.policy(), kernel, total);
  return total;
}

/// The largest body(i) on this rank, or the lowest double if the range is empty.
/// It passes over not-a-number.
template <class Body>
double max_of(const char* name, Index begin, Index end, const Body& body) {
  double largest = detail::Larger::identity;
  if (end <= begin) return largest;
  const detail::Reduce<Body, detail::Larger> kernel{{begin, end, body}};
  Kokkos::parallel_reduce(name, kernel.policy(), kernel, Kokkos::Max<double>(largest));
  return largest;
}

/// Makes not-a-number count in max_of.
HEATSEAM_INLINE double or_infinite(double value) { return value <= DBL_MAX ? value : HUGE_VAL; }

}  // namespace heatseam::fv

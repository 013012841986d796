#pragma once

#include <array>
#include <cfloat>
#include <type_traits>
#include <utility>

#include "heatseam/array.hpp"

// Named Kokkos kernels over a range of indices. On a CPU each thread takes a stretch of the range
// and vectorises it, which Kokkos' own loop does not; so no iteration may depend on another.
namespace heatseam::fv {

/// Whether kernels run on the CPU. With HEATSEAM_DEVICE_PATHS defined, a CPU takes a GPU's ways.
#ifdef HEATSEAM_DEVICE_PATHS
inline constexpr bool on_host = false;
#else
inline constexpr bool on_host =
    std::is_same_v<Kokkos::DefaultExecutionSpace::memory_space, Kokkos::HostSpace>;
#endif

/// What a body returns to be reduced in several ways at once.
template <int Count>
using Values = Kokkos::Array<double, Count>;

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

/// The same for several values at once, which a GPU and the ranks then wait for only once.
template <int Count, class Body, class Rule>
struct ReduceSeveral : Stretches<Body> {
  static constexpr Index lanes = on_host ? 32 : 1;

  struct value_type {  // NOLINT(readability-identifier-naming): Kokkos asks for it by name.
    double values[Count];
  };

  HEATSEAM_INLINE void init(value_type& result) const {
    for (double& value : result.values) value = Rule::identity;
  }
#if KOKKOS_VERSION < 30700
  HEATSEAM_INLINE void join(volatile value_type& result, const volatile value_type& other) const {
#else
  HEATSEAM_INLINE void join(value_type& result, const value_type& other) const {
#endif
      for (int v = 0; v < Count; ++v)
          result.values[v] = Rule::join(result.values[v], other.values[v]);
}

__attribute__((flatten)) KOKKOS_INLINE_FUNCTION void
operator()(Index n, value_type& result) const {
  double parts[Count][lanes];
  for (auto& row : parts)
    for (double& part : row) part = Rule::identity;
  const Index last = this->last(n);
  for (Index first = this->first(n); first < last; first += lanes) {
    const Index count = last - first < lanes ? last - first : lanes;
#pragma omp simd
    for (Index k = 0; k < count; ++k)
      take(parts, k, first + k, std::make_integer_sequence<int, Count>());
  }
  for (int v = 0; v < Count; ++v)
    for (const double part : parts[v]) result.values[v] = Rule::join(result.values[v], part);
}

template <int... V>
HEATSEAM_INLINE void take(double (*parts)[lanes], Index lane, Index i,
                          std::integer_sequence<int, V...> /*all*/) const {
  const Values<Count> values = this->body(i);
  ((parts[V][lane] = Rule::join(parts[V][lane], values[V])), ...);
}
};  // namespace detail

template <int Count, class Rule, class Body>
std::array<double, Count> reduce_several(const char* name, Index begin, Index end,
                                         const Body& body) {
  using Kernel = ReduceSeveral<Count, Body, Rule>;
  const Kernel kernel{{begin, end, body}};
  typename Kernel::value_type result;
  kernel.init(result);
  if (begin < end) Kokkos::parallel_reduce(name, kernel.policy(), kernel, result);
  std::array<double, Count> values{};
  for (int v = 0; v < Count; ++v) values[v] = result.values[v];
  return values;
}

}  // namespace heatseam::fv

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

/// As sum_of and max_of, in one pass, for a body that returns Values<Count>.
template <int Count, class Body>
std::array<double, Count> sums_of(const char* name, Index begin, Index end, const Body& body) {
  return detail::reduce_several<Count, detail::Add>(name, begin, end, body);
}
template <int Count, class Body>
std::array<double, Count> maxima_of(const char* name, Index begin, Index end, const Body& body) {
  return detail::reduce_several<Count, detail::Larger>(name, begin, end, body);
}

/// Makes not-a-number count in max_of.
HEATSEAM_INLINE double or_infinite(double value) { return value <= DBL_MAX ? value : HUGE_VAL; }

}  // namespace heatseam::fv

#pragma once

#include <algorithm>
#include <vector>

#include "heatseam/fv/loops.hpp"

// One vector against many, on this rank, for Krylov methods and their kin. The many are taken in
// bundles: a CPU then reads the one less often, and a GPU starts and waits for fewer kernels.
namespace heatseam::vectors {

inline constexpr int bundle = fv::on_host ? 4 : 16;

template <class T, int Count>
struct Bundle {
  const T* vector[Count];
  double weight[Count];
  int count;

  /// What is beyond the last vector repeats it, with no weight.
  Bundle(const std::vector<const T*>& all, const double* weights, std::size_t first)
      : vector(), weight(), count(std::min<int>(Count, static_cast<int>(all.size() - first))) {
    for (int k = 0; k < Count; ++k) {
      vector[k] = all[first + std::min(k, count - 1)];
      weight[k] = weights != nullptr && k < count ? weights[first + k] : 0;
    }
  }

  template <int K>
  HEATSEAM_INLINE double at(Index i) const {
    return fv::on_host || K < count ? vector[K][i] : 0;
  }
};

template <class T, int Count, class Indices = std::make_integer_sequence<int, Count>>
struct Kernels;

template <class T, int Count, int... K>
struct Kernels<T, Count, std::integer_sequence<int, K...>> {
  struct Products {
    Bundle<T, Count> many;
    const T* one;

    HEATSEAM_INLINE fv::Values<Count> operator()(Index i) const {
      const double value = one[i];
      return {{value * many.template at<K>(i)...}};
    }
  };

  template <class Before>
  struct ProductsAfter {
    Before before;
    Products products;

    HEATSEAM_INLINE fv::Values<Count + 1> operator()(Index i) const {
      const double own = before(i);
      const fv::Values<Count> values = products(i);
      return {{values[K]..., own}};
    }
  };

  template <bool Keeps>
  struct Combination {
    Bundle<T, Count> many;
    double kept;
    double* one;

    HEATSEAM_INLINE void operator()(Index i) const {
      const double sum = (... + (many.weight[K] * many.template at<K>(i)));
      one[i] = Keeps ? kept * one[i] + sum : sum;
    }
  };
};

/// Calls work(width, first) for each bundle, where `width` is an integral_constant.
template <class Work>
void in_bundles(std::size_t count, const Work& work) {
  for (std::size_t first = 0; first < count; first += bundle) {
    if (count - first <= 2) return work(std::integral_constant<int, 2>(), first);
    work(std::integral_constant<int, bundle>(), first);
  }
}

/// The product of `one` with each of `many`.
template <class T>
std::vector<double> products(const char* name, Index size, const T* one,
                             const std::vector<const T*>& many) {
  std::vector<double> all;
  in_bundles(many.size(), [&](auto width, std::size_t first) {
    constexpr int count = decltype(width)::value;
    using Products = typename Kernels<T, count>::Products;
    const auto sums = fv::sums_of<count>(name, 0, size, Products{{many, nullptr, first}, one});
    all.insert(all.end(), sums.begin(), sums.end());
  });
  all.resize(many.size());
  return all;
}

/// The same, but the first pass calls before(i), which may set one[i]. The sum of what that returns
/// comes last. `many` must not be empty.
template <class T, class Before>
std::vector<double> products_after(const char* name, Index size, const Before& before, const T* one,
                                   std::vector<const T*> many) {
  using Those = Kernels<T, bundle>;
  const typename Those::template ProductsAfter<Before> kernel{before, {{many, nullptr, 0}, one}};
  const auto sums = fv::sums_of<bundle + 1>(name, 0, size, kernel);
  const int taken = kernel.products.many.count;
  many.erase(many.begin(), many.begin() + taken);
  std::vector<double> all = products(name, size, one, many);
  all.insert(all.begin(), sums.begin(), sums.begin() + taken);
  all.push_back(sums.back());
  return all;
}

/// one = kept * one + the sum of weights[k] * many[k]. If `kept` is zero, `one` is not read.
template <class T>
void combine(const char* name, Index size, double kept, double* one, const double* weights,
             const std::vector<const T*>& many) {
  in_bundles(many.size(), [&](auto width, std::size_t first) {
    using Those = Kernels<T, decltype(width)::value>;
    using Adding = typename Those::template Combination<true>;
    using Setting = typename Those::template Combination<false>;
    if (first == 0 && kept == 0) {
      fv::for_each(name, 0, size, Setting{{many, weights, first}, 0, one});
    } else {
      fv::for_each(name, 0, size, Adding{{many, weights, first}, first == 0 ? kept : 1, one});
    }
  });
}

}  // namespace heatseam::vectors

#include "two_steps.hpp"

namespace heatseam::sparse {

TwoSteps::First take_first_step(const TwoSteps& steps, const Communicator& ranks) {
  std::array<double, 2> sums = fv::sums_of<2>(
      "coarse_products", 0, steps.rows, KOKKOS_LAMBDA(Index i) { return steps.first_terms(i); });
  ranks.sum(sums.data(), sums.size());
  const TwoSteps::First first{sums[0], sums[1]};
  const double length = first.length();
  fv::for_each(
      "coarse_step", 0, steps.rows, KOKKOS_LAMBDA(Index i) { steps.r[i] -= length * steps.ac[i]; });
  return first;
}

void take_second_step(const TwoSteps& steps, TwoSteps::First first, const Communicator& ranks) {
  std::array<double, 4> sums = fv::sums_of<4>(
      "coarse_products", 0, steps.rows, KOKKOS_LAMBDA(Index i) { return steps.second_terms(i); });
  ranks.sum(sums.data(), sums.size());
  const fv::Values<2> weights = TwoSteps::weights(first, sums.data());
  const double of_c = weights[0], of_d = weights[1];
  fv::for_each(
      "coarse_step", 0, steps.rows,
      KOKKOS_LAMBDA(Index i) { steps.c[i] = of_c * steps.c[i] + of_d * steps.d[i]; });
}

}  // namespace heatseam::sparse

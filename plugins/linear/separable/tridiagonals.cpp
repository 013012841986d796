#include "tridiagonals.hpp"

#include "stretches.hpp"

namespace heatseam::separable {
namespace {

/// One rank's part of the systems, as kernels see it.
struct Systems {
  Index count, first, layers;
  const double* link;
  double* inverse_pivot;
  double* carry;
};

/// Runs from the line's start, with the shifts in `carry`. It tracks each pivot's excess over the
/// next link: nothing is subtracted, so a singular system's last pivot is exactly zero.
void find_pivots(Systems systems, const double* width, const double* leak) {
  for_stretches(
      "pivots", 1, systems.count, KOKKOS_LAMBDA(Index /*row*/, Index first, Index last) {
        const double* shift = systems.carry;
        double* share = systems.carry + systems.count;  // The last excess over the last pivot.
        for (Index m = first; m < last; ++m) share[m] = 0;
        for (Index l = 0; l < systems.first + systems.layers; ++l) {
          const Index layer = l > systems.first ? l - systems.first : 0;
          double* inverse = systems.inverse_pivot + layer * systems.count;
          const double h = width[l], loss = leak[l];
          const double before = systems.link[l], after = systems.link[l + 1];
          _Pragma("omp simd") for (Index m = first; m < last; ++m) {
            const double excess = shift[m] * h + loss + before * share[m];
            inverse[m] = excess + after > 0 ? 1 / (excess + after) : 0;
            share[m] = excess * inverse[m];
          }
        }
      });
}

/// One pass, from the values in `carry`. A `trial` leaves `values` alone, and finds the gain by
/// which the first carry reaches the last.
template <bool rising, bool trial>
void recur(Systems systems, double* values) {
  for_stretches(
      "tridiagonals", 1, systems.count, KOKKOS_LAMBDA(Index /*row*/, Index first, Index last) {
        double* carry = systems.carry;
        double* gain = systems.carry + systems.count;
        for (Index step = 0; step < systems.layers; ++step) {
          const Index layer = rising ? step : systems.layers - 1 - step;
          const double link = systems.link[systems.first + layer + (rising ? 0 : 1)];
          const double* inverse = systems.inverse_pivot + layer * systems.count;
          double* value = values + layer * systems.count;
          _Pragma("omp simd") for (Index m = first; m < last; ++m) {
            const double factor = link * inverse[m];
            const double next = (rising ? inverse[m] * value[m] : value[m]) + factor * carry[m];
            carry[m] = next;
            if (trial) {
              gain[m] = gain[m] > 1e-200 ? gain[m] * factor : 0;  // Subnormals are slow.
            } else {
              value[m] = next;
            }
          }
        }
      });
}

void reset_carry(Systems systems) {
  fv::for_each(
      "reset_carry", 0, systems.count, KOKKOS_LAMBDA(Index m) {
        systems.carry[m] = 0;
        systems.carry[systems.count + m] = 1;
      });
}

}  // namespace

Tridiagonals::Tridiagonals(const Communicator& ranks, Index systems, Index first, Index layers)
    : ranks_(ranks),
      systems_(systems),
      first_(first),
      layers_(layers),
      inverse_pivot_("inverse_pivot", static_cast<std::size_t>(systems) * layers),
      carry_("carry", 2 * static_cast<std::size_t>(systems)),
      host_carry_(ranks.size() > 1 ? carry_.size() : 0) {}

void Tridiagonals::factorise(const Line& line, double conductivity,
                             const std::vector<double>& shifts) {
  std::vector<double> link(line.size() + 1), leak(line.size());
  for (Index i = 0; i < line.size(); ++i) {
    link[i] = conductivity * line.link(i);
    leak[i] = conductivity * line.leak(i);
  }
  link_ = to_device("link", link);
  if (layers_ == 0) return;
  upload(shifts, carry_, 0);
  find_pivots({systems_, first_, layers_, link_.data(), inverse_pivot_.data(), carry_.data()},
              to_device("width", line.width).data(), to_device("leak", leak).data());
}

void Tridiagonals::solve(double* values) {
  pass<true>(values);
  pass<false>(values);
}

template <bool rising>
void Tridiagonals::pass(double* values) {
  const Systems systems{systems_,     first_, layers_, link_.data(), inverse_pivot_.data(),
                        carry_.data()};
  reset_carry(systems);
  if (ranks_.size() > 1) {
    recur<rising, true>(systems, values);
    relay(rising);
  }
  recur<rising, false>(systems, values);
}

// Each rank chains a share of the systems, so that none receives more than two planes.
void Tridiagonals::relay(bool rising) {
  const int size = ranks_.size();
  const auto start = [&](GlobalIndex rank) { return static_cast<Index>(systems_ * rank / size); };
  download(carry_, 0, host_carry_);
  std::vector<std::vector<double>> parts(size);
  for (int rank = 0; rank < size; ++rank) {
    for (const auto plane : {host_carry_.begin(), host_carry_.begin() + systems_}) {
      parts[rank].insert(parts[rank].end(), plane + start(rank), plane + start(rank + 1));
    }
  }
  parts = ranks_.exchange(parts);

  std::vector<double> carry(parts.front().size() / 2);
  for (int step = 0; step < size; ++step) {
    std::vector<double>& part = parts[rising ? step : size - 1 - step];
    for (std::size_t m = 0; m < carry.size(); ++m) part[m] += part[carry.size() + m] * carry[m];
    part.resize(carry.size());
    part.swap(carry);
  }
  parts = ranks_.exchange(parts);
  for (int rank = 0; rank < size; ++rank) upload(parts[rank], carry_, start(rank));
}

}  // namespace heatseam::separable

#include "team.hpp"

namespace heatseam::sparse {
namespace {

using Team = Kokkos::TeamPolicy<>::member_type;

template <class Kernel>
void in_one_team(const char* name, const Kernel& kernel) {
  const int threads = Kokkos::TeamPolicy<>(1, 1).team_size_max(kernel, Kokkos::ParallelForTag());
  Kokkos::parallel_for(name, Kokkos::TeamPolicy<>(1, threads), kernel);
}

template <class Body>
HEATSEAM_INLINE void each_row(const Team& team, Index rows, const Body& body) {
  Kokkos::parallel_for(Kokkos::TeamThreadRange(team, rows), body);
  team.team_barrier();
}

/// Every thread gets the sums.
template <int Count, class Terms>
HEATSEAM_INLINE fv::Values<Count> sum_rows(const Team& team, Index rows, const Terms& terms) {
  fv::Values<Count> sums{};
  for (int v = 0; v < Count; ++v) {
    Kokkos::parallel_reduce(
        Kokkos::TeamThreadRange(team, rows), [&](Index i, double& sum) { sum += terms(i)[v]; },
        sums[v]);
    team.team_barrier();
  }
  return sums;
}

struct RunTasks {
  const Task* tasks;
  int count;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    TwoSteps::First open[TeamProgram::most_depth];
    int depth = 0;
    for (int n = 0; n < count; ++n) {
      const TwoSteps& s = tasks[n].steps;
      if (tasks[n].kind == Task::a_pass) {
        const Pass pass = tasks[n].pass;
        each_row(team, pass.rows, pass);
      } else if (tasks[n].kind == Task::first_step) {
        const auto sums = sum_rows<2>(team, s.rows, [&](Index i) { return s.first_terms(i); });
        open[depth] = {sums[0], sums[1]};
        const double length = open[depth++].length();
        each_row(team, s.rows, [&](Index i) { s.r[i] -= length * s.ac[i]; });
      } else {
        const auto sums = sum_rows<4>(team, s.rows, [&](Index i) { return s.second_terms(i); });
        const fv::Values<2> weights = TwoSteps::weights(open[--depth], sums);
        each_row(team, s.rows,
                 [&](Index i) { s.c[i] = weights[0] * s.c[i] + weights[1] * s.d[i]; });
      }
    }
  }
};

/// Gauss-Jordan elimination. Each pivot is made from its row's sum and its other entries, which
/// all have one sign: a nearly singular matrix keeps its digits, and a singular one's is exactly
/// zero (Grassmann, Taksar and Heyman, 1985).
struct Invert {
  Index n;
  SlicedRows matrix;
  double *leak, *inverse, *a;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    each_row(team, n, [&](Index i) {
      for (Index j = 0; j < n; ++j) {
        a[j * n + i] = 0;
        inverse[j * n + i] = i == j ? 1 : 0;
      }
      matrix.each_place(i, [&](Index k) { a[matrix.column[k] * n + i] += matrix.value[k]; });
    });
    for (Index k = 0; k < n; ++k) {
      double pivot = leak[k];
      for (Index j = k + 1; j < n; ++j) pivot -= a[j * n + k];
      const double reciprocal = pivot != 0 ? 1 / pivot : 0;
      each_row(team, n, [&](Index i) {
        if (i == k) {
          a[k * n + k] = reciprocal;
          return;
        }
        const double factor = a[k * n + i] * reciprocal;
        for (Index j = k + 1; j < n; ++j) a[j * n + i] -= factor * a[j * n + k];
        for (Index j = 0; j <= k; ++j) inverse[j * n + i] -= factor * inverse[j * n + k];
        leak[i] -= factor * leak[k];
      });
    }
    each_row(team, n, [&](Index i) {
      for (Index j = 0; j < n; ++j) inverse[j * n + i] *= a[i * n + i];
    });
  }
};

}  // namespace

TeamProgram::TeamProgram(const std::vector<Task>& tasks)
    : tasks_(Kokkos::view_alloc("tasks", Kokkos::WithoutInitializing), tasks.size()) {
  using OnHost =
      Kokkos::View<const Task*, Kokkos::HostSpace, Kokkos::MemoryTraits<Kokkos::Unmanaged>>;
  Kokkos::deep_copy(tasks_, OnHost(tasks.data(), tasks.size()));
}

void TeamProgram::run() const {
  in_one_team("small_levels", RunTasks{tasks_.data(), tasks_.extent_int(0)});
}

void invert(Index size, SlicedRows matrix, const Array& leak, const Array& dense) {
  in_one_team("invert_coarsest",
              Invert{size, matrix, leak.data(), dense.data(), dense.data() + dense.size() / 2});
}

}  // namespace heatseam::sparse

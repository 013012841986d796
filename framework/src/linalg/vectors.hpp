#pragma once

#include "heatseam/fv/loops.hpp"
#include "heatseam/mesh.hpp"

// Sums and updates over a mesh's owned cells. Those that return a number reduce it over the ranks.
namespace heatseam::vectors {

template <class Term>
double total(const Mesh& mesh, const char* name, const Term& term) {
  return mesh.communicator.sum(fv::sum_of(name, 0, mesh.cells, term));
}

inline double dot(const Mesh& mesh, const double* x, const double* y) {
  return total(
      mesh, "dot", KOKKOS_LAMBDA(Index i) { return x[i] * y[i]; });
}

inline void clear(const Mesh& mesh, double* x) {
  fv::for_each(
      "clear", 0, mesh.cells, KOKKOS_LAMBDA(Index i) { x[i] = 0; });
}

/// y = a x
inline void assign(const Mesh& mesh, double* y, double a, const double* x) {
  fv::for_each(
      "assign", 0, mesh.cells, KOKKOS_LAMBDA(Index i) { y[i] = a * x[i]; });
}

/// y = b y + a x
inline void combine(const Mesh& mesh, double b, double* y, double a, const double* x) {
  fv::for_each(
      "combine", 0, mesh.cells, KOKKOS_LAMBDA(Index i) { y[i] = b * y[i] + a * x[i]; });
}

/// y = x. Returns y . y
inline double copy_and_square(const Mesh& mesh, double* y, const double* x) {
  return total(
      mesh, "copy", KOKKOS_LAMBDA(Index i) {
        y[i] = x[i];
        return x[i] * x[i];
      });
}

/// y -= a x. Returns y . z, where z may be y.
inline double subtract_and_dot(const Mesh& mesh, double* y, double a, const double* x,
                               const double* z) {
  return total(
      mesh, "subtract", KOKKOS_LAMBDA(Index i) {
        y[i] -= a * x[i];
        return y[i] * z[i];
      });
}

/// Moves x by `length` along p, and the residual r along q = A p. Returns r . r
inline double advance(const Mesh& mesh, double length, const double* p, const double* q, double* x,
                      double* r) {
  return total(
      mesh, "advance", KOKKOS_LAMBDA(Index i) {
        const double left = r[i] - length * q[i];
        x[i] += length * p[i];
        r[i] = left;
        return left * left;
      });
}

}  // namespace heatseam::vectors

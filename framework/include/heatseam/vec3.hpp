#pragma once

#include <cmath>
#include <cstdint>

// Spelled out so that code with no kernels need not include Kokkos.
#if defined(__CUDACC__) || defined(__HIPCC__)
#define HEATSEAM_INLINE __host__ __device__ __attribute__((always_inline)) inline
#else
#define HEATSEAM_INLINE __attribute__((always_inline)) inline
#endif

namespace heatseam {

using Index = int;                 ///< Counts on one rank.
using GlobalIndex = std::int64_t;  ///< Names a cell or a face on any number of ranks.

/// A point or a vector. In 2D, z is zero.
struct Vec3 {
  double x = 0, y = 0, z = 0;

  HEATSEAM_INLINE double operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
  HEATSEAM_INLINE double& operator[](int axis) { return axis == 0 ? x : axis == 1 ? y : z; }
};

HEATSEAM_INLINE Vec3 operator+(Vec3 a, Vec3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
HEATSEAM_INLINE Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
HEATSEAM_INLINE Vec3 operator*(double s, Vec3 a) { return {s * a.x, s * a.y, s * a.z}; }
HEATSEAM_INLINE Vec3& operator+=(Vec3& a, Vec3 b) { return a = a + b; }
HEATSEAM_INLINE Vec3& operator-=(Vec3& a, Vec3 b) { return a = a - b; }
HEATSEAM_INLINE double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
HEATSEAM_INLINE double norm(Vec3 a) { return std::sqrt(dot(a, a)); }
HEATSEAM_INLINE Vec3 cross(Vec3 a, Vec3 b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

}  // namespace heatseam

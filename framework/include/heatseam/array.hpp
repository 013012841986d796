#pragma once

#include <Kokkos_Core.hpp>
#include <string>
#include <vector>

#include "heatseam/vec3.hpp"

namespace heatseam {

/// Arrays live in the memory of Kokkos' default back end. Copies share their values.
template <class T>
using ArrayOf = Kokkos::View<T*>;
using Array = ArrayOf<double>;
using IndexArray = ArrayOf<Index>;

/// One array for each axis. In 2D the third is empty.
struct VectorArray {
  Array x, y, z;

  VectorArray() = default;
  VectorArray(const std::string& name, Index size, int dimension)
      : x(name, size), y(name, size), z(name, dimension == 3 ? size : 0) {}

  HEATSEAM_INLINE const Array& operator[](int axis) const {
    return axis == 0 ? x : axis == 1 ? y : z;
  }
  HEATSEAM_INLINE Vec3 get(Index i) const { return {x(i), y(i), z.extent(0) != 0 ? z(i) : 0.0}; }
  HEATSEAM_INLINE void set(Index i, Vec3 value) const {
    x(i) = value.x;
    y(i) = value.y;
    if (z.extent(0) != 0) z(i) = value.z;
  }
};

/// Copies for set-up, output and tests. A time step has no use for them.
std::vector<double> to_host(const Array& array);
std::vector<Index> to_host(const IndexArray& array);
std::vector<Vec3> to_host(const VectorArray& array);
Array to_device(const std::string& name, const std::vector<double>& values);
IndexArray to_device(const std::string& name, const std::vector<Index>& values);
VectorArray to_device(const std::string& name, const std::vector<Vec3>& values, int dimension);

/// One entry, or zero if the array is empty.
double to_host(const Array& array, Index i);
Vec3 to_host(const VectorArray& array, Index i);

/// Copies `values.size()` entries of an array, from `first` on, with no allocation.
void download(const Array& array, Index first, std::vector<double>& values);
void upload(const std::vector<double>& values, const Array& array, Index first);

/// Starts Kokkos, once. It stops when the program ends.
void start_kokkos();

}  // namespace heatseam

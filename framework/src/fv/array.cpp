#include "heatseam/array.hpp"

#include "heatseam/threads.hpp"
#include "mesh/on_host.hpp"

namespace heatseam {
namespace {

template <class T>
std::vector<T> copy_out(const ArrayOf<T>& array) {
  std::vector<T> values(array.extent(0));
  if (!values.empty()) Kokkos::deep_copy(HostSpan<T>(values.data(), values.size()), array);
  return values;
}

template <class T>
ArrayOf<T> copy_in(const std::string& name, const std::vector<T>& values) {
  ArrayOf<T> array(Kokkos::view_alloc(name, Kokkos::WithoutInitializing), values.size());
  if (!values.empty()) Kokkos::deep_copy(array, HostSpan<const T>(values.data(), values.size()));
  return array;
}

auto part_of(const Array& array, Index first, std::size_t count) {
  return Kokkos::subview(array, std::make_pair(first, first + static_cast<Index>(count)));
}

}  // namespace

std::vector<double> to_host(const Array& array) { return copy_out(array); }
std::vector<Index> to_host(const IndexArray& array) { return copy_out(array); }

std::vector<Vec3> to_host(const VectorArray& array) {
  std::vector<Vec3> values(array.x.extent(0));
  const SeenVectors seen(array);
  for_each_on_host("interleave", array.x.extent_int(0), [&](Index i) { values[i] = seen(i); });
  return values;
}

double to_host(const Array& array, Index i) {
  std::vector<double> value(1);
  if (array.extent(0) != 0) download(array, i, value);
  return value[0];
}

Vec3 to_host(const VectorArray& array, Index i) {
  return {to_host(array.x, i), to_host(array.y, i), to_host(array.z, i)};
}

Array to_device(const std::string& name, const std::vector<double>& values) {
  return copy_in(name, values);
}

IndexArray to_device(const std::string& name, const std::vector<Index>& values) {
  return copy_in(name, values);
}

VectorArray to_device(const std::string& name, const std::vector<Vec3>& values, int dimension) {
  VectorArray array(name, static_cast<Index>(values.size()), dimension);
  std::vector<double> component(values.size());
  for (int axis = 0; axis < dimension; ++axis) {
    for (std::size_t i = 0; i < values.size(); ++i) component[i] = values[i][axis];
    upload(component, array[axis], 0);
  }
  return array;
}

void download(const Array& array, Index first, std::vector<double>& values) {
  if (values.empty()) return;
  Kokkos::deep_copy(HostSpan<double>(values.data(), values.size()),
                    part_of(array, first, values.size()));
}

void upload(const std::vector<double>& values, const Array& array, Index first) {
  if (values.empty()) return;
  Kokkos::deep_copy(part_of(array, first, values.size()),
                    HostSpan<const double>(values.data(), values.size()));
}

}  // namespace heatseam

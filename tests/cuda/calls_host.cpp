// Right on a CPU and wrong on a GPU. check.py fails unless nvcc refuses it.
#include "heatseam/fv/loops.hpp"

double only_on_host(double value);

void call_host_code(const heatseam::Array& field) {
  heatseam::fv::for_each(
      "calls_host", 0, 1, KOKKOS_LAMBDA(heatseam::Index i) { field(i) = only_on_host(field(i)); });
}

#include "heatseam/threads.hpp"

#include <exception>
#include <utility>

#include "heatseam/array.hpp"

namespace heatseam {
namespace {

using HostThreads = Kokkos::DefaultHostExecutionSpace;

/// Work that is already on one of the threads stays there.
thread_local bool is_shared_out = false;

}  // namespace

int host_threads() {
  return Kokkos::is_initialized() && !is_shared_out ? HostThreads().concurrency() : 1;
}

void side_by_side(const char* name, int count, const std::function<void(int)>& work) {
  if (count <= 1 || host_threads() == 1) {
    for (int n = 0; n < count; ++n) work(n);
    return;
  }
  std::vector<std::exception_ptr> errors(count);
  using Policy = Kokkos::RangePolicy<HostThreads, Kokkos::Schedule<Kokkos::Dynamic>>;
  // A tool tells these from a device's kernels by how their names start.
  Kokkos::parallel_for(std::string("host: ") + name, Policy(0, count, Kokkos::ChunkSize(1)),
                       [&](int n) {
                         is_shared_out = true;
                         try {
                           work(n);
                         } catch (...) {
                           errors[n] = std::current_exception();
                         }
                         is_shared_out = false;
                       });
  HostThreads().fence();
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace heatseam

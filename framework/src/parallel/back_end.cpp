#include "parallel/back_end.hpp"

#include <cstdlib>
#include <fmt/core.h>

#include "heatseam/fv/loops.hpp"
#include "heatseam/threads.hpp"
#include "parallel/cores.hpp"
#include "parallel/runtime.hpp"

namespace heatseam {
namespace {

int threads_asked_for = 0;

int threads_to_start() {
  if (!has_threads()) return 1;
  if (threads_asked_for > 0) return threads_asked_for;
  for (const char* name : {"KOKKOS_NUM_THREADS", "OMP_NUM_THREADS"}) {
    const char* value = std::getenv(name);
    const long threads = value != nullptr ? std::strtol(value, nullptr, 10) : 0;
    if (threads > 0) return static_cast<int>(threads);
  }
  return ranks_on_node(Communicator::world()) > 1 ? 1 : available_cores();
}

std::string device_name() {
#if defined(KOKKOS_ENABLE_CUDA)
  int number = 0;
  cudaDeviceProp properties{};
  const bool found = cudaGetDevice(&number) == cudaSuccess &&
                     cudaGetDeviceProperties(&properties, number) == cudaSuccess;
  return found ? properties.name : "no device found";
#elif defined(HEATSEAM_DEVICE_PATHS)
  return "a GPU's code paths on the CPU";
#else
  return has_device() ? "its default device" : "";
#endif
}

}  // namespace

std::string BackEnd::describe() const {
  return fmt::format("Kokkos {}, {}, {}", version, name,
                     !device.empty() ? device
                     : threads == 1  ? "1 thread"
                                     : fmt::format("{} threads", threads));
}

BackEnd back_end() {
  return {Kokkos::DefaultExecutionSpace::name(),
          fmt::format("{}.{}.{}", KOKKOS_VERSION / 10000, KOKKOS_VERSION / 100 % 100,
                      KOKKOS_VERSION % 100),
          Kokkos::is_initialized() ? host_threads() : threads_to_start(), device_name()};
}

bool has_threads() { return std::string(Kokkos::DefaultHostExecutionSpace::name()) != "Serial"; }
bool has_device() { return !fv::on_host; }

void ask_for_threads(int threads) { threads_asked_for = threads; }

int idle_cores() {
  const bool on_one = Communicator::world().size() == 1 && host_threads() == 1 && !has_device();
  return on_one && threads_asked_for == 0 ? available_cores() - 1 : 0;
}

void start_kokkos() {
  if (Kokkos::is_initialized()) return;
    // Kokkos' warnings are advice on binding threads, which every run would repeat.
#if KOKKOS_VERSION >= 30700
  Kokkos::initialize(Kokkos::InitializationSettings()
                         .set_num_threads(threads_to_start())
                         .set_disable_warnings(true));
#else
  Kokkos::InitArguments settings;
  if (has_threads() && std::getenv("KOKKOS_NUM_THREADS") == nullptr)
    settings.num_threads = threads_to_start();
  settings.disable_warnings = true;
  Kokkos::initialize(settings);
#endif
  std::atexit([] {
    if (Kokkos::is_initialized()) Kokkos::finalize();
  });
}

ProfiledRegion::ProfiledRegion(const std::string& name) {
  Kokkos::Profiling::pushRegion("heatseam: " + name);
}

ProfiledRegion::~ProfiledRegion() { Kokkos::Profiling::popRegion(); }

}  // namespace heatseam

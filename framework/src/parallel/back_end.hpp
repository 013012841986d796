#pragma once

#include <string>

namespace heatseam {

/// What the kernels run on.
struct BackEnd {
  std::string name;     ///< Kokkos' own, such as Serial, OpenMP or Cuda.
  std::string version;  ///< Of Kokkos.
  int threads = 1;      ///< On the host, for each rank.
  std::string device;   ///< Empty on a CPU.

  /// Such as "Kokkos 4.6.1, OpenMP, 2 threads".
  std::string describe() const;
};

/// It does not start Kokkos, and so answers on a machine whose GPU is absent too.
BackEnd back_end();

/// Whether one process can use several cores, or has a GPU, so that cores are no reason for ranks.
bool has_threads();
bool has_device();

/// Sets the host's threads, which takes effect only before start_kokkos(). Without it there are as
/// many as OMP_NUM_THREADS says, or else one for each core, or one if ranks share the machine.
void ask_for_threads(int threads);

/// The cores that are left idle because this run has only one, unless that was asked for.
int idle_cores();

/// While it lives, Kokkos' profiling tools put what happens in the region "heatseam: NAME".
class ProfiledRegion {
 public:
  explicit ProfiledRegion(const std::string& name);
  ~ProfiledRegion();
  ProfiledRegion(const ProfiledRegion&) = delete;
  ProfiledRegion& operator=(const ProfiledRegion&) = delete;
};

}  // namespace heatseam

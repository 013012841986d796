#include "parallel/cores.hpp"

#include <algorithm>
#include <climits>
#include <fstream>
#include <sched.h>
#include <set>
#include <string>
#include <thread>
#include <vector>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace heatseam {
namespace {

/// The hardware threads that this process may run on.
std::set<int> processors() {
  std::set<int> all;
#ifdef _OPENMP
  // With OMP_PROC_BIND, this thread is already bound to one place.
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> ids(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, ids.data());
    all.insert(ids.begin(), ids.end());
  }
#endif
  cpu_set_t allowed;
  const bool known = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
  const int most = known ? CPU_SETSIZE : static_cast<int>(std::thread::hardware_concurrency());
  for (int id = 0; id < most; ++id) {
    if (!known || CPU_ISSET(id, &allowed)) all.insert(id);
  }
  return all;
}

/// A container's limit, in cores.
long quota() {
  long time = 0, period = 0;
  if (!(std::ifstream("/sys/fs/cgroup/cpu.max") >> time >> period)) {
    std::ifstream("/sys/fs/cgroup/cpu/cpu.cfs_quota_us") >> time;
    std::ifstream("/sys/fs/cgroup/cpu/cpu.cfs_period_us") >> period;
  }
  return time > 0 && period > 0 ? time / period : INT_MAX;
}

}  // namespace

int available_cores() {
  std::set<std::string> cores;
  for (const int id : processors()) {
    std::string siblings = std::to_string(id);
    std::ifstream("/sys/devices/system/cpu/cpu" + siblings + "/topology/thread_siblings_list") >>
        siblings;
    cores.insert(siblings);
  }
  return static_cast<int>(std::max(1L, std::min(static_cast<long>(cores.size()), quota())));
}

}  // namespace heatseam

#include "parallel/memory.hpp"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <malloc.h>
#include <string>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

namespace heatseam {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The number that follows `key` in a file, or that starts the file if there is no key.
double number_in(const std::string& path, const std::string& key = "") {
  std::ifstream file(path);
  std::string word;
  while (!key.empty() && word != key)
    if (!(file >> word)) return unlimited;
  double number = 0;
  return file >> number ? number : unlimited;
}

/// Containers and batch systems set their limits on this process's control group, or on a parent.
double control_group_limit() {
  double limit = number_in("/sys/fs/cgroup/memory/memory.limit_in_bytes");
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    if (line.rfind("0::/", 0) != 0) continue;
    const std::string group = line.substr(3) + "/";
    for (auto end = group.find('/'); end != std::string::npos; end = group.find('/', end + 1))
      limit = std::min(limit, number_in("/sys/fs/cgroup" + group.substr(0, end) + "/memory.max"));
  }
  return limit;
}

double machine_memory() { return 1024 * number_in("/proc/meminfo", "MemAvailable:"); }

double address_limit() {
  double bytes = unlimited;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  return bytes;
}

}  // namespace

double available_memory(int ranks) {
  return std::min(std::min(machine_memory(), control_group_limit()) / ranks, address_limit());
}

// The heap is grown once and marked. That takes addresses and no memory, so it is left undone
// where addresses are rationed.
void use_huge_pages() {
#ifdef __GLIBC__
  constexpr double strict_overcommit = 2;
  const double room = machine_memory();
  if (room == unlimited || address_limit() != unlimited ||
      number_in("/proc/sys/vm/overcommit_memory") == strict_overcommit)
    return;
  // A sanitizer's malloc, or another in place of glibc's, declines these.
  if (mallopt(M_MMAP_MAX, 0) == 0 || mallopt(M_TRIM_THRESHOLD, -1) == 0) return;
  mallopt(M_ARENA_MAX, 1);  // Or each thread would have a heap of its own.
  const auto bytes = static_cast<std::size_t>(room / 2);
  char* heap = static_cast<char*>(std::malloc(bytes));
  if (heap == nullptr) return;
  madvise(heap - reinterpret_cast<std::uintptr_t>(heap) % getpagesize(), bytes, MADV_HUGEPAGE);
  std::free(heap);
#endif
}

}  // namespace heatseam

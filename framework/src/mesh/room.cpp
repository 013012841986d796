#include <algorithm>
#include <fmt/core.h>
#include <fstream>
#include <limits>
#include <sys/resource.h>

#include "heatseam/error.hpp"
#include "heatseam/mesh_source.hpp"
#include "parallel/runtime.hpp"

namespace heatseam {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// A rank counts the corners of its cells, eight each, in an Index.
constexpr double most_cells_on_a_rank = 2e8;

/// A mesh with the fields and matrices of a run.
constexpr double bytes_per_cell = 1000;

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

double bytes_for_this_rank(const Communicator& communicator) {
  const double on_node =
      std::min(1024 * number_in("/proc/meminfo", "MemAvailable:"), control_group_limit());
  double bytes = on_node / ranks_on_node(communicator);
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  return bytes;
}

}  // namespace

void require_room(double cells, const Communicator& communicator, const std::string& origin) {
  const double share = cells / communicator.size();
  if (cells > most_cells)
    throw InputError(fmt::format("{}: the mesh has {:.0f} cells, and the limit is {:.0f}", origin,
                                 cells, most_cells));
  const double available = communicator.min(bytes_for_this_rank(communicator));
  if (share * bytes_per_cell > available)
    throw InputError(fmt::format(
        "{}: {:.0f} cells need about {:.1f} GB of memory on each rank, but {:.1f} GB is available. "
        "Use fewer cells, or more machines",
        origin, cells, share * bytes_per_cell / 1e9, available / 1e9));
  if (share > most_cells_on_a_rank)
    throw InputError(fmt::format(
        "{}: the mesh has {:.0f} cells for each rank, and the limit is {:.0f}. Use more ranks",
        origin, share, most_cells_on_a_rank));
}

}  // namespace heatseam

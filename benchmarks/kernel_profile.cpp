// A Kokkos tool that counts and times a run's kernels, copies and waits. Kokkos loads it if
// KOKKOS_PROFILE_LIBRARY names it, and it writes a table to the file that KERNEL_PROFILE names.
//
// The table's columns are region, kind, calls, seconds and name. A row of the kind `region` has the
// whole time of a region; the others have the time spent in the region itself, and not within one
// that it encloses.
#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace {

using Clock = std::chrono::steady_clock;

struct Tally {
  std::int64_t calls = 0;
  Clock::duration time{};
};

struct Span {
  Tally* tally;
  Clock::time_point start;
};

struct Profile {
  std::map<std::tuple<std::string, std::string, std::string>, Tally> tallies;
  std::vector<std::string> region_names{"none"};
  std::vector<Span> regions, events;
  bool is_busy = false;  ///< Whether a device might still be at a kernel.

  Span open(const char* kind, const char* name) {
    Tally& tally = tallies[{region_names.back(), kind, name}];
    ++tally.calls;
    return {&tally, Clock::now()};
  }

  /// What Kokkos does to carry out a kernel or a copy is a part of it, and a fence counts only if
  /// it has something to wait for.
  void begin(const char* kind, const char* name) {
    const bool counts = events.empty() && (is_busy || std::string_view(kind) != "fence");
    events.push_back(counts ? open(kind, name) : Span{nullptr, {}});
    if (counts) is_busy = std::string_view(kind) == "for";
  }
};

/// Never destroyed, as Kokkos stops after the statics have gone.
Profile& profile() {
  static auto* const only = new Profile;
  return *only;
}

void close(std::vector<Span>& spans) {
  if (spans.back().tally != nullptr) spans.back().tally->time += Clock::now() - spans.back().start;
  spans.pop_back();
}

struct SpaceHandle {
  char name[64];
};

}  // namespace

extern "C" {

/// Kokkos would otherwise add fences of its own. So times are those of kernels only on a CPU.
void kokkosp_request_tool_settings(std::uint32_t /*version*/, bool* requires_global_fencing) {
  *requires_global_fencing = false;
}

void kokkosp_begin_parallel_for(const char* name, std::uint32_t /*device*/, std::uint64_t* /*id*/) {
  profile().begin("for", name);
}
void kokkosp_begin_parallel_reduce(const char* name, std::uint32_t /*device*/,
                                   std::uint64_t* /*id*/) {
  profile().begin("reduce", name);
}
void kokkosp_begin_parallel_scan(const char* name, std::uint32_t /*device*/,
                                 std::uint64_t* /*id*/) {
  profile().begin("scan", name);
}
void kokkosp_begin_fence(const char* name, std::uint32_t /*device*/, std::uint64_t* /*id*/) {
  profile().begin("fence", name);
}
void kokkosp_begin_deep_copy(SpaceHandle /*to*/, const char* to_name, const void* /*to_address*/,
                             SpaceHandle /*from*/, const char* from_name,
                             const void* /*from_address*/, std::uint64_t /*bytes*/) {
  profile().begin("copy", (std::string(from_name) + " to " + to_name).c_str());
}

void kokkosp_end_parallel_for(std::uint64_t /*id*/) { close(profile().events); }
void kokkosp_end_parallel_reduce(std::uint64_t /*id*/) { close(profile().events); }
void kokkosp_end_parallel_scan(std::uint64_t /*id*/) { close(profile().events); }
void kokkosp_end_fence(std::uint64_t /*id*/) { close(profile().events); }
void kokkosp_end_deep_copy() { close(profile().events); }

/// Regions of other names, such as Trilinos' own, count towards the one round them.
void kokkosp_push_profile_region(const char* name) {
  Profile& all = profile();
  const bool ours = std::string(name).rfind("heatseam: ", 0) == 0;
  all.region_names.push_back(ours ? name : all.region_names.back());
  all.regions.push_back(ours ? all.open("region", name) : Span{nullptr, {}});
}

void kokkosp_pop_profile_region() {
  close(profile().regions);
  profile().region_names.pop_back();
}

void kokkosp_finalize_library() {
  const char* path = std::getenv("KERNEL_PROFILE");
  std::ofstream table(path != nullptr ? path : "kernel-profile.tsv");
  for (const auto& [key, tally] : profile().tallies) {
    const auto& [region, kind, name] = key;
    table << region << '\t' << kind << '\t' << tally.calls << '\t'
          << std::chrono::duration<double>(tally.time).count() << '\t' << name << '\n';
  }
}
}

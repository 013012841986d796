// Keeps the host out of every View, as a GPU's memory would: they can be touched only in a kernel
// or a deep copy. Both LD_PRELOAD and KOKKOS_PROFILE_LIBRARY must name this library.
//
// It cannot see a missing fence, or a pointer to the host's memory that is used in a kernel.
#include <Kokkos_Core.hpp>
#include <csignal>
#include <cstring>
#include <execinfo.h>
#include <map>
#include <string_view>
#include <sys/mman.h>
#include <unistd.h>

namespace {

constexpr std::size_t header = sizeof(Kokkos::Impl::SharedAllocationHeader);
constexpr std::size_t capacity = std::size_t{1} << 38;  // Of addresses, which are never used twice.

/// One stretch of addresses, opened and closed as a whole. Kokkos keeps a header just before each
/// View's values and reads it on the host, so that has a page of its own, which opens when touched.
struct Memory {
  std::size_t page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  char* start = static_cast<char*>(
      mmap(nullptr, capacity, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
  char* end = start;
  std::map<const char*, std::string> labels;  ///< By the page of the header.
  std::vector<bool> open_in;                  ///< For each kernel or copy that is under way.

  std::size_t span(std::size_t bytes) const { return ((bytes - header) / page + 2) * page; }
  bool holds(const void* address) const { return address >= start && address < end; }

  void protect() const {
    const bool open = std::count(open_in.begin(), open_in.end(), true) > 0;
    mprotect(start, end - start, open ? PROT_READ | PROT_WRITE : PROT_NONE);
  }
};

Memory& memory() {
  static auto* const only = new Memory;
  return *only;
}

void on_fault(int signal, siginfo_t* info, void* /*context*/) {
  const Memory& all = memory();
  const char* address = static_cast<char*>(info->si_addr);
  if (all.holds(address)) {
    const auto& [first, label] = *std::prev(all.labels.upper_bound(address));
    if (address < first + all.page) {
      mprotect(all.start + (first - all.start), all.page, PROT_READ | PROT_WRITE);
      return;
    }
    std::fprintf(stderr, "The host touched the device's array \"%s\", in:\n", label.c_str());
    std::array<void*, 16> calls{};
    backtrace_symbols_fd(calls.data(), backtrace(calls.data(), calls.size()), STDERR_FILENO);
  }
  std::signal(signal, SIG_DFL);
}

/// Open MPI sets a handler of its own, so ours is set again with each array.
void catch_faults() {
  struct sigaction action {};
  action.sa_sigaction = on_fault;
  action.sa_flags = SA_SIGINFO;
  sigaction(SIGSEGV, &action, nullptr);
}

void begin(std::string_view name) {
  memory().open_in.push_back(name.rfind("host: ", 0) != 0);
  memory().protect();
}

void end() {
  memory().open_in.pop_back();
  memory().protect();
}

struct SpaceHandle {
  char name[64];
};

}  // namespace

void* Kokkos::HostSpace::allocate(const char* arg_label, const size_t arg_alloc_size,
                                  const size_t /*logical_size*/) const {
  if (std::string_view(arg_label).rfind("Kokkos::", 0) == 0)  // Its own scratch.
    return std::aligned_alloc(64, (arg_alloc_size / 64 + 1) * 64);
  Memory& all = memory();
  char* first = std::exchange(all.end, all.end + all.span(arg_alloc_size));
  all.labels[first] = arg_label;
  catch_faults();
  all.protect();
  return first + all.page - header;
}

void Kokkos::HostSpace::deallocate(const char* /*label*/, void* const arg_alloc_ptr,
                                   const size_t arg_alloc_size,
                                   const size_t /*logical_size*/) const {
  const Memory& all = memory();
  if (!all.holds(arg_alloc_ptr)) return std::free(arg_alloc_ptr);
  madvise(static_cast<char*>(arg_alloc_ptr) + header - all.page, all.span(arg_alloc_size),
          MADV_DONTNEED);
}

extern "C" {

void kokkosp_begin_parallel_for(const char* name, std::uint32_t /*device*/, std::uint64_t* /*id*/) {
  begin(name);
}
void kokkosp_begin_parallel_reduce(const char* name, std::uint32_t /*device*/,
                                   std::uint64_t* /*id*/) {
  begin(name);
}
void kokkosp_begin_parallel_scan(const char* name, std::uint32_t /*device*/,
                                 std::uint64_t* /*id*/) {
  begin(name);
}
void kokkosp_begin_deep_copy(SpaceHandle /*to*/, const char* /*to_name*/,
                             const void* /*to_address*/, SpaceHandle /*from*/,
                             const char* /*from_name*/, const void* /*from_address*/,
                             std::uint64_t /*bytes*/) {
  begin("copy");
}

void kokkosp_end_parallel_for(std::uint64_t /*id*/) { end(); }
void kokkosp_end_parallel_reduce(std::uint64_t /*id*/) { end(); }
void kokkosp_end_parallel_scan(std::uint64_t /*id*/) { end(); }
void kokkosp_end_deep_copy() { end(); }
}

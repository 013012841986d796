#include "launch.hpp"

#include <charconv>
#include <climits>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <fmt/format.h>
#include <unistd.h>

#include "children.hpp"
#include "config/spelling.hpp"
#include "heatseam/communicator.hpp"
#include "heatseam/error.hpp"
#include "parallel/back_end.hpp"
#include "parallel/cores.hpp"

namespace heatseam::cli {
namespace {

using Words = std::vector<std::string>;

/// It holds "ID@HOST" of the process that started the ranks.
constexpr const char* parent_variable = "HEATSEAM_PARENT";

std::string at_this_host() {
  std::array<char, HOST_NAME_MAX + 1> name{};
  gethostname(name.data(), HOST_NAME_MAX);
  return std::string("@") + name.data();
}

/// Open MPI would refuse root, bind every run to the same first cores, and add a paragraph of its
/// own to each error.
void set_launcher_options() {
  for (const char* name : {"OMPI_ALLOW_RUN_AS_ROOT", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM",
                           "OMPI_MCA_orte_execute_quiet", "PRTE_MCA_prte_execute_quiet"})
    setenv(name, "1", 0);
  for (const char* name :
       {"OMPI_MCA_hwloc_base_binding_policy", "PRTE_MCA_hwloc_default_binding_policy"})
    setenv(name, "none", 0);
}

/// mpiexec kills its ranks soon after Ctrl-C, so it is kept from the terminal's signals.
int become_launcher(int ranks, Words words) {
  setpgid(0, 0);
  std::signal(SIGTTOU, SIG_IGN);
  if (std::freopen("/dev/null", "r", stdin) == nullptr) return 1;
  set_launcher_options();
  setenv(parent_variable, (std::to_string(getppid()) + at_this_host()).c_str(), 1);
  words.insert(words.begin(),
               {access(HEATSEAM_MPIEXEC, X_OK) == 0 ? HEATSEAM_MPIEXEC : "mpiexec", "-n",
                std::to_string(ranks), "-host", fmt::format("localhost:{}", ranks),
                std::filesystem::read_symlink("/proc/self/exe")});
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  execvp(arguments[0], arguments.data());
  fmt::print(stderr, "--cores needs MPI's launcher, but {} cannot be started: {}\n", words[0],
             std::strerror(errno));
  return 1;
}

[[noreturn]] void run_as_ranks(int ranks, const Words& words) {
  Children::Ended ended{};
  int asked = 0;
  {
    Children children;
    children.start([&] { return become_launcher(ranks, words); }, false);
    ended = children.wait();
    asked = children.stop_signal();
  }
  constexpr int most_status = 3, by_signal = 128;
  if (ended.signal == 0 && ended.status <= most_status) std::exit(ended.status);
  if (asked != 0) {
    std::signal(asked, SIG_DFL);
    std::raise(asked);
  }
  const int signal = ended.signal != 0 ? ended.signal : ended.status - by_signal;
  throw std::runtime_error(
      signal > 0 && signal < NSIG
          ? fmt::format("one of the run's processes was ended by a signal: {}", strsignal(signal))
          : fmt::format("MPI's launcher failed, with the status {}", ended.status));
}

}  // namespace

int read_cores(const std::string& value) {
  const int available = available_cores();
  int cores = available;
  const char* end = value.data() + value.size();
  const auto [rest, error] = std::from_chars(value.data(), end, cores);
  if (value != "all" && (error != std::errc() || rest != end || cores < 1)) {
    throw InputError("--cores takes a whole number from 1, or all, but was given " +
                     in_quotes(value));
  }
  if (Communicator::world().size() > 1 && !has_threads() && cores > 1) {
    throw InputError(
        "--cores starts ranks itself, since this Heatseam has no threads. Use it or mpirun, not "
        "both");
  }
  if (cores > available && Communicator::world().rank() == 0) {
    fmt::print(stderr,
               "warning: --cores asks for {}, but only {} can be had, so the run takes {}\n", cores,
               available, available == 1 ? "that one" : "those");
  }
  return std::min(cores, available);
}

void run_on_cores(int cores, const Words& words) {
  ask_for_threads(cores);
  // Ranks would have to share the one GPU.
  if (cores > 1 && !has_threads() && !has_device()) run_as_ranks(cores, words);
}

bool join_parent() {
  const char* value = std::getenv(parent_variable);
  if (value == nullptr) return false;
  char* host = nullptr;
  const auto id = static_cast<pid_t>(std::strtol(value, &host, 10));
  if (id > 0 && host == at_this_host()) Children::join(id);
  unsetenv(parent_variable);
  return true;
}

}  // namespace heatseam::cli

#include "children.hpp"

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>

namespace heatseam::cli {
namespace {

/// Real-time signals queue, so none is lost when many workers join at once.
int join_signal() { return SIGRTMIN; }

std::array<int, 6> handled() { return {SIGINT, SIGTERM, SIGUSR1, SIGTSTP, SIGCHLD, join_signal()}; }

struct Event {
  int signal;
  pid_t sender;
};

/// A pipe, from the handler to wait().
std::array<int, 2> events{-1, -1};

void note_signal(int signal, siginfo_t* info, void* /*context*/) {
  const int error = errno;
  const Event event{signal, info->si_pid};
  [[maybe_unused]] const ssize_t written = write(events[1], &event, sizeof event);
  errno = error;
}

[[noreturn]] void fail(const char* what) {
  throw std::system_error(errno, std::generic_category(), what);
}

}  // namespace

Children::Children() {
  if (pipe2(events.data(), O_CLOEXEC) != 0) fail("cannot open a pipe");
  for (std::size_t i = 0; i < before_.size(); ++i) {
    struct sigaction action {};
    action.sa_sigaction = note_signal;
    action.sa_flags = SA_RESTART | SA_SIGINFO;
    sigaction(handled()[i], &action, &before_[i]);
  }
}

Children::~Children() {
  restore_signals();
  for (const int end : events) close(end);
}

void Children::restore_signals() const {
  for (std::size_t i = 0; i < before_.size(); ++i) sigaction(handled()[i], &before_[i], nullptr);
}

pid_t Children::start(const std::function<int()>& work, bool is_worker) {
  std::fflush(nullptr);
  const pid_t id = fork();
  if (id < 0) fail("cannot start another process");
  if (id == 0) {
    restore_signals();
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    std::exit(work());
  }
  if (is_worker) workers_.insert(id);
  return id;
}

void Children::join(pid_t parent) { sigqueue(parent, join_signal(), {}); }

void Children::tell_workers(int signal) const {
  for (const pid_t worker : workers_) kill(worker, signal);
}

Children::Ended Children::wait() {
  while (true) {
    int status = 0;
    const pid_t id = waitpid(-1, &status, WNOHANG);
    if (id < 0) fail("cannot wait for another process");
    if (id > 0) {
      workers_.erase(id);
      return WIFEXITED(status) ? Ended{id, WEXITSTATUS(status), 0} : Ended{id, 0, WTERMSIG(status)};
    }
    Event event{};
    if (read(events[0], &event, sizeof event) < 0 || event.signal == SIGCHLD) continue;
    if (event.signal == join_signal()) {
      workers_.insert(event.sender);
      if (stop_signal_ != 0) kill(event.sender, stop_signal_);
    } else if (event.signal == SIGTSTP) {
      tell_workers(SIGSTOP);
      std::raise(SIGSTOP);
      tell_workers(SIGCONT);
    } else {
      stop_signal_ = event.signal;
      tell_workers(stop_signal_);
    }
  }
}

}  // namespace heatseam::cli

#pragma once

#include <array>
#include <csignal>
#include <functional>
#include <set>
#include <sys/types.h>

namespace heatseam::cli {

/// Processes that work for this one. While it lives, SIGINT, SIGTERM, SIGUSR1 and Ctrl-Z go on to
/// the workers, and if this process dies its children get SIGTERM. There may be one at a time.
class Children {
 public:
  Children();
  ~Children();
  Children(const Children&) = delete;
  Children& operator=(const Children&) = delete;

  /// Forks a child that exits with what `work` returns. One that `is_worker` gets the signals.
  pid_t start(const std::function<int()>& work, bool is_worker);

  /// Makes the calling process a worker of `parent`, which has started it by way of another.
  static void join(pid_t parent);

  struct Ended {
    pid_t id;
    int status, signal;  ///< One of them is 0.
  };

  /// Waits for any child to end.
  Ended wait();

  /// The last signal that asked the workers to stop, or 0.
  int stop_signal() const { return stop_signal_; }

 private:
  void restore_signals() const;
  void tell_workers(int signal) const;

  std::array<struct sigaction, 6> before_{};
  std::set<pid_t> workers_;
  int stop_signal_ = 0;
};

}  // namespace heatseam::cli

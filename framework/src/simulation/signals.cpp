#include "simulation/signals.hpp"

#include <atomic>
#include <cstdint>
#include <ctime>

namespace heatseam {
namespace {

std::atomic<std::int64_t> first_signal_ms{0};

void note_signal(int signal) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t ms = now.tv_sec * 1000 + now.tv_nsec / 1000000;
  std::int64_t first = 0;
  // One Ctrl-C may arrive twice: from the terminal, and from a wrapper that passes it on.
  if (!first_signal_ms.compare_exchange_strong(first, ms) && signal == SIGINT &&
      ms - first > 1000) {
    std::signal(SIGINT, SIG_DFL);
    std::raise(SIGINT);
  }
}

}  // namespace

StopSignals::StopSignals() {
  for (std::size_t i = 0; i < signals.size(); ++i) {
    struct sigaction action {};
    action.sa_handler = signals[i] == SIGPIPE ? SIG_IGN : note_signal;
    action.sa_flags = SA_RESTART;
    sigaction(signals[i], &action, &before_[i]);
  }
}

StopSignals::~StopSignals() {
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &before_[i], nullptr);
  first_signal_ms = 0;
}

bool StopSignals::received() { return first_signal_ms != 0; }

}  // namespace heatseam

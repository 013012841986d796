#pragma once

#include <array>
#include <csignal>

namespace heatseam {

/// While it lives, SIGINT, SIGTERM and SIGUSR1 only ask the run to stop. SIGINT again, after a
/// second or more, ends the process at once. SIGPIPE is ignored, so that a run outlives its reader.
class StopSignals {
 public:
  StopSignals();
  ~StopSignals();
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;

  /// Whether this rank has been asked.
  static bool received();

 private:
  static constexpr std::array<int, 4> signals = {SIGINT, SIGTERM, SIGUSR1, SIGPIPE};
  std::array<struct sigaction, signals.size()> before_{};
};

}  // namespace heatseam

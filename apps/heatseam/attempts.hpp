#pragma once

#include <functional>
#include <string>
#include <vector>

#include "heatseam/simulation.hpp"

// Runs of one case, of which any may fail and leave the others to go on.
namespace heatseam::cli {

struct Outcome {
  int status = 0;  ///< As the command's own.
  std::string error;
  double seconds = 0;
};

/// Gets the outcomes in the order of the runs, and returns whether to start any more.
using OutcomeTaker = std::function<bool(const Outcome&)>;

/// One after another, on all ranks.
void attempt_in_turn(const std::string& case_file, const std::vector<Simulation::Options>& runs,
                     const OutcomeTaker& take);

/// Up to `width` at once, each in a process of its own. This one must have started no threads.
void attempt_side_by_side(const std::string& case_file,
                          const std::vector<Simulation::Options>& runs, int width,
                          const OutcomeTaker& take);

}  // namespace heatseam::cli

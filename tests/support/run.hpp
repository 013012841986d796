#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "heatseam/simulation.hpp"
#include "support/scratch.hpp"

namespace heatseam::test {

/// Writes the text to case.yaml in the scratch folder, runs it in this process, and returns its
/// summary. The results go to the folder "results" there, replacing any before. Under mpirun all
/// ranks call it.
inline nlohmann::json run_case(const Scratch& scratch, const std::string& yaml,
                               const std::vector<std::string>& overrides = {}) {
  Simulation::Options options;
  options.output = scratch / "results";
  options.overrides = overrides;
  options.overwrite = true;
  options.quiet = true;
  Simulation simulation(scratch.write("case.yaml", yaml), options);
  simulation.run();
  return nlohmann::json::parse(simulation.summary());
}

inline nlohmann::json run_case(const std::string& yaml,
                               const std::vector<std::string>& overrides = {}) {
  return run_case(Scratch(), yaml, overrides);
}

}  // namespace heatseam::test

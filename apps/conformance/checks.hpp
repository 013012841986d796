#pragma once

#include <functional>
#include <string>
#include <vector>

#include "trial.hpp"

namespace heatseam::conformance {

struct Check {
  std::string name;
  std::function<void(const Trial&)> run;  ///< Throws if the coupler fails it.
};

/// Every case has an answer that the discrete equations give exactly, or a law that they obey.
std::vector<Check> all_checks();

}  // namespace heatseam::conformance

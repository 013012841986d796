#pragma once

#include <string>
#include <vector>

namespace heatseam {

/// Where the physics of two resolved cases differ, other than by the `overrides` of the later one:
/// "parameters.power goes from 20 to 10". There are none if the earlier text is not a case.
std::vector<std::string> physical_changes(const std::string& earlier, const std::string& later,
                                          const std::vector<std::string>& overrides);

}  // namespace heatseam

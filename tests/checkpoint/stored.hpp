#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "heatseam/vec3.hpp"

namespace heatseam::test {

/// A dataset's values by their ids, or by their positions if it is the same on all ranks.
using StoredValues = std::map<GlobalIndex, double>;

/// Every dataset of a checkpoint by its path, as HDF5's library reads it.
std::map<std::string, StoredValues> stored_in(const std::filesystem::path& checkpoint);

}  // namespace heatseam::test

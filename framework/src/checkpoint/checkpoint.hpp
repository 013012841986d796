#pragma once

#include <filesystem>
#include <functional>

#include "heatseam/communicator.hpp"
#include "heatseam/state.hpp"

// All ranks call these, and all throw alike. No rank holds more than its share of a dataset.
namespace heatseam {

using Persist = std::function<void(State&)>;

/// Replaces the file with what `persist` names, at once and durably, or leaves it as it was.
void save_checkpoint(const std::filesystem::path& path, const Communicator& communicator,
                     const Persist& persist);

/// Throws InputError, naming the file, if it is damaged or lacks what `persist` asks for.
void load_checkpoint(const std::filesystem::path& path, const Communicator& communicator,
                     const Persist& persist);

}  // namespace heatseam

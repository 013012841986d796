#pragma once

#include <cstdint>

#include "heatseam/communicator.hpp"

namespace heatseam {

/// What this rank has sent through Communicator, Halo and Route since the program began. The
/// messages that Trilinos sends itself are not among them.
struct Traffic {
  std::int64_t messages = 0;    ///< To one other rank.
  std::int64_t bytes = 0;       ///< In those messages.
  std::int64_t reductions = 0;  ///< Calls in which all ranks take part.
};

Traffic& traffic();

/// How many of the ranks share this rank's memory.
int ranks_on_node(const Communicator& communicator);

/// Ends every rank, for an error that only this one knows of.
[[noreturn]] void abort_all_ranks(int status);

}  // namespace heatseam

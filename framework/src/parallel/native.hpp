#pragma once

#include <mpi.h>

#include "heatseam/communicator.hpp"

namespace heatseam {

/// MPI's own handle. MPI has been started if the communicator has more than one rank.
MPI_Comm native(const Communicator& communicator);

}  // namespace heatseam

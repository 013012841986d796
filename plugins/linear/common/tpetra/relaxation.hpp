#pragma once

#include <Teuchos_ParameterList.hpp>

#include "heatseam/fv/loops.hpp"
#include "heatseam/threads.hpp"

namespace heatseam::tpetra {

/// Whether a sweep through the rows in turn would leave threads, or a GPU, idle.
inline bool needs_parallel_sweeps() { return !fv::on_host || host_threads() > 1; }

/// Ifpack2's parameters for symmetric Gauss-Seidel sweeps. If they are `coloured`, rows that do not
/// touch are relaxed side by side.
inline Teuchos::ParameterList gauss_seidel(bool coloured, int sweeps) {
  Teuchos::ParameterList options;
  options.set("relaxation: type",
              coloured ? "MT Symmetric Gauss-Seidel" : "Symmetric Gauss-Seidel");
  options.set("relaxation: sweeps", sweeps);
  return options;
}

}  // namespace heatseam::tpetra

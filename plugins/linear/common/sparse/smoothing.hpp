#pragma once

#include "heatseam/fv/loops.hpp"
#include "heatseam/parameters.hpp"

namespace heatseam::sparse {

enum class Smoothing { dilu, jacobi };

/// The keys of a Krylov method whose preconditioner is made of smoothers.
struct SmoothedSettings {
  Smoothing smoothing = fv::on_host ? Smoothing::dilu : Smoothing::jacobi;
  int max_iterations = 0;

  explicit SmoothedSettings(Parameters& parameters) {
    const std::string name = parameters.choice(
        "smoother", {"automatic", "dilu", "jacobi"},
        "DILU is stronger, but each thread sweeps its rows in turn. `automatic` takes it on a CPU, "
        "and Jacobi on a GPU.");
    if (name != "automatic") smoothing = name == "dilu" ? Smoothing::dilu : Smoothing::jacobi;
    max_iterations = parameters.integer("max_iterations", 500, Range::at_least(1),
                                        "The most Krylov iterations in one solve.");
  }
};

}  // namespace heatseam::sparse

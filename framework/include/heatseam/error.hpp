#pragma once

#include <stdexcept>

namespace heatseam {

/// The case, the mesh or the command line is wrong. The command exits with status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The solution diverged or did not converge. The command exits with status 3.
class ConvergenceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace heatseam

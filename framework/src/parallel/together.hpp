#pragma once

#include <exception>
#include <functional>
#include <string>

#include "heatseam/communicator.hpp"

namespace heatseam {

/// Runs `work`, which must not communicate, on each rank. If it throws on any, all ranks throw:
/// the first such rank's message, as an InputError, a ConvergenceError or a std::runtime_error.
void together(const Communicator& communicator, const std::function<void()>& work);

/// As together(), but only rank 0 does the work.
void on_first_rank(const Communicator& communicator, const std::function<void()>& work);

/// What an exception says, and the exit status that goes with it.
struct Failure {
  static constexpr int bad_input = 2, not_converged = 3, other = 1;

  explicit Failure(const std::exception_ptr& error);

  int status = other;
  std::string message;
};

/// Throws the kind of error that has this exit status.
[[noreturn]] void throw_with_status(int status, const std::string& message);

}  // namespace heatseam

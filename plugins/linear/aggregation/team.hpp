#pragma once

#include <vector>

#include "sparse/jacobi.hpp"
#include "two_steps.hpp"

// Work on levels so small that starting a kernel would cost a GPU more than running it. One team
// of threads does all of it in one kernel, with a barrier where another would have started.
namespace heatseam::sparse {

/// A pass, or one of a level's TwoSteps.
struct Task {
  enum Kind { a_pass, first_step, second_step };

  Kind kind = a_pass;
  Pass pass;
  TwoSteps steps;
};

class TeamProgram {
 public:
  /// The deepest that one level's TwoSteps may lie within those of others.
  static constexpr int most_depth = 8;

  TeamProgram() = default;
  explicit TeamProgram(const std::vector<Task>& tasks);

  void run() const;

 private:
  ArrayOf<Task> tasks_;
};

/// Puts the inverse of a matrix with no ghosts at the start of `dense`, column by column. That has
/// room for two such, and `leak`, which is overwritten, has the sums of the rows. An unknown on
/// which nothing depends, as the last of a singular matrix, is zero in every solution.
void invert(Index size, SlicedRows matrix, const Array& leak, const Array& dense);

}  // namespace heatseam::sparse

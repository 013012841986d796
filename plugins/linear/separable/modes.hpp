#pragma once

#include <memory>

#include "model.hpp"

namespace heatseam::separable {

/// The eigenvectors of a line: T q = value * H q with q' H q = 1, where H holds the widths.
///
/// A line that is its own mirror image is *folded*: its even and odd modes are those of two lines
/// half as long, which halves the work of a transform.
struct Modes {
  Line line;
  /// One square block, or the even and then the odd one. Each is stored mode by mode.
  std::vector<Array> blocks;
  std::vector<double> values;
};

bool folds(const Line& line);

/// The modes of a line. Solvers that ask for the same line share them.
std::shared_ptr<const Modes> modes_of(const Line& line);

}  // namespace heatseam::separable

#pragma once

#include <memory>
#include <vector>

#include "mesh/geometry.hpp"

namespace heatseam {

/// Finds which of many boxes meet another.
class BoxTree {
 public:
  explicit BoxTree(const std::vector<Bounds>& boxes);

  /// Their places in the list, rising.
  std::vector<Index> meeting(const Bounds& box) const;

 private:
  struct Tree;
  std::shared_ptr<const Tree> tree_;
};

}  // namespace heatseam

#pragma once

#include <array>
#include <vector>

#include "heatseam/vec3.hpp"

namespace heatseam {

/// Says that a region is one tensor-product box. Each rank owns whole layers across the last axis
/// of the mesh, perhaps none, in the order of the ranks, and numbers its cells with x fastest.
struct Box {
  std::array<std::vector<double>, 3> edges;  ///< Of the whole box. In 2D, z is {0, 1}.
  std::vector<Index> first_layer;            ///< For each rank, and then the number of layers.
};

}  // namespace heatseam

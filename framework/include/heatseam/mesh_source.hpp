#pragma once

#include "heatseam/communicator.hpp"
#include "heatseam/plugin.hpp"

namespace heatseam {

/// Reads or generates the cells of one or more regions.
class MeshSource {
 public:
  using Kind = MeshSource;
  static constexpr const char* kind = "mesh";

  struct Context {
    Communicator communicator;
    Registry& registry;
  };

  virtual ~MeshSource() = default;
};

}  // namespace heatseam

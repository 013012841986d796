#pragma once

#include "heatseam/mesh.hpp"

namespace heatseam {

/// The worst of a region's cells, over all ranks.
struct MeshQuality {
  struct Worst {
    double value = 0;
    Vec3 place;
  };

  Worst non_orthogonality;  ///< Degrees between a face's normal and the line between its cells.
  Worst skewness;           ///< How far that line misses the face's centre, over its length.
  Worst aspect_ratio;
  double smallest_volume = 0, largest_volume = 0;
};

MeshQuality measure_quality(const Mesh& mesh);

}  // namespace heatseam

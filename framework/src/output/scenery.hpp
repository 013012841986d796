#pragma once

#include <string>
#include <vector>

#include "model/model.hpp"
#include "output/sheet.hpp"

namespace heatseam::output {

/// One region's part of a picture.
struct Layer {
  std::string region;
  std::vector<int> drawn;  ///< Which of the sheet's values it has.
  Sheet sheet;
};

/// A plane through a 3D case, or all of a 2D one. Segments are the regions' outlines.
struct Slice {
  int axis = 2;  ///< Its normal.
  double position = 0;
  std::string through;  ///< What it was placed to pass through.
  std::vector<Layer> layers;
};

/// An interface seen from its first region, and also from its second if their temperatures differ.
/// Heat flux is positive from the first to the second.
struct Seam {
  std::string name;
  std::vector<Layer> layers;
};

/// What the report draws. Its size is bounded, however large the mesh.
struct Scenery {
  std::vector<Slice> slices;
  std::vector<Seam> seams;
};

/// Each rank cuts its own cells. The result is whole on rank 0. All ranks must call it.
Scenery survey(const Model& model);

}  // namespace heatseam::output

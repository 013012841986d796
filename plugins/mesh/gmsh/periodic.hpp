#pragma once

#include <vector>

#include "cursor.hpp"
#include "heatseam/mesh_source.hpp"
#include "screen.hpp"

namespace heatseam::msh {

/// Reads what follows $Periodic. In format 2.2, which is `legacy`, that is always text.
std::vector<Link> read_links(Cursor& in, bool legacy);

/// The names of the boundaries that have faces at either end of a link. `share` has its faces.
std::vector<std::string> linked_boundaries(const Screened& file, const MeshShare& share);

}  // namespace heatseam::msh

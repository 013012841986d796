#pragma once

#include <vector>

#include "heatseam/mesh.hpp"
#include "heatseam/region.hpp"

namespace heatseam::fv {

/// For each boundary face, counted from the first: 1 if it is on an opening whose pressure is a
/// total one, so that fluid which enters pays for its speed with pressure, and otherwise 0.
///
/// Unless the case says, that is so where all the openings of a connected piece have one pressure:
/// they lead to still surroundings, and a jet could otherwise feed itself through them. Pressures
/// that differ are meant to drive the flow, and are static. All ranks must call it.
std::vector<Index> total_pressure_faces(const Region& region);

}  // namespace heatseam::fv

#pragma once

#include <string>

#include "heatseam/mesh.hpp"
#include "heatseam/state.hpp"

namespace heatseam::fv {

/// Saves or loads a field with a value at each point.
void persist_points(State& state, const std::string& name, const Mesh& mesh, const Array& field);
void persist_points(State& state, const std::string& name, const Mesh& mesh,
                    const VectorArray& field);

/// Saves or loads a value for each face from `first` on.
void persist_faces(State& state, const std::string& name, const Mesh& mesh, const Array& values,
                   Index first = 0);

}  // namespace heatseam::fv

#pragma once

#include "heatseam/expression.hpp"
#include "heatseam/mesh.hpp"

// The means of an expression over cells and faces, however much narrower than them its features
// are. All ranks must call these. Like sample(), they throw InputError for a bad value at a centre.
namespace heatseam::fv {

/// Sets values(c) for each owned cell.
void average_over_cells(const Expression& expression, const Mesh& mesh, double time,
                        const Array& values);

/// Sets values(f - mesh.inner_faces) for each face f of the patch.
void average_over_faces(const Expression& expression, const Mesh& mesh, const Patch& patch,
                        double time, const Array& values);

}  // namespace heatseam::fv

#pragma once

#include <utility>

#include "heatseam/mesh.hpp"

namespace heatseam::fv {

/// Over the first `count` entries, on this rank.
double sum_of_values(const Array& values, Index count);
double largest_of(const Array& values, Index count);
double sum_of_magnitudes(const Array& values, Index count);

/// Over all ranks, which must all call them.
double volume_of(const Mesh& mesh);
double integral_of(const Mesh& mesh, const Array& field);
/// The lowest and highest values of a field, boundaries included.
std::pair<double, double> range_of(const Mesh& mesh, const Array& field);

/// Gives the ghosts their owners' values, and each boundary point its cell's.
void spread(const Mesh& mesh, const Array& field);
void spread(const Mesh& mesh, const VectorArray& field);

}  // namespace heatseam::fv

#pragma once

#include "heatseam/fv/operations.hpp"

// The extremes of fields, and where they lie.
namespace heatseam {

using fv::local_span;
using fv::Span;
using fv::span_of;

/// Over the entries [begin, end) on this rank. It is infinite if any is not finite.
double local_top_speed(const VectorArray& velocity, Index begin, Index end);

// The rest are over all ranks.

/// In each cell: how far a field is from a value, and a vector's length. At the other points they
/// are zero. They allocate.
Array distance_from(const Mesh& mesh, const Array& field, double value);
Array magnitude_of(const Mesh& mesh, const VectorArray& field);

/// Where the largest value lies, in a cell or on a boundary face. Of places that nearly tie, any
/// number of ranks picks the same one.
Vec3 peak_of(const Mesh& mesh, const Array& field);

}  // namespace heatseam

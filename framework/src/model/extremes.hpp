#pragma once

#include <algorithm>
#include <limits>
#include <string>

#include "heatseam/mesh.hpp"

// Reductions of fields, and where their extremes lie.
namespace heatseam {

/// The least and the greatest of some values.
struct Span {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double value) { include({value, value}); }
  void include(const Span& other) {
    low = std::min(low, other.low);
    high = std::max(high, other.high);
  }
  bool empty() const { return low > high; }
  double width() const { return empty() ? 0 : high - low; }
};

/// Over the entries [begin, end) on this rank. A value that is not finite makes the result
/// infinite.
Span local_span(const Array& values, Index begin, Index end);
double local_top_speed(const VectorArray& velocity, Index begin, Index end);
double local_sum(const Array& values, Index begin, Index end);

// The rest are over all ranks.

/// Over cells and boundary faces.
Span span_of(const Mesh& mesh, const Array& field);

/// In each cell: how far a field is from a value, and a vector's length. At the other points they
/// are zero. They allocate.
Array distance_from(const Mesh& mesh, const Array& field, double value);
Array magnitude_of(const Mesh& mesh, const VectorArray& field);

struct Peak {
  double value = 0;
  Vec3 place;
};

/// The largest value in a cell or on a boundary face. Of places that nearly tie, any number of
/// ranks picks the same one.
Peak peak_of(const Mesh& mesh, const Array& field);

/// "(0.5, 0.25)", to the few digits that find a cell.
std::string place_text(Vec3 place, int dimension);

}  // namespace heatseam

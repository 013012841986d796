#pragma once

#include "heatseam/array.hpp"
#include "heatseam/expression.hpp"

namespace heatseam::fv {

/// The entries [begin, end) of an array of positions, at one time.
struct Sites {
  VectorArray position;
  Index begin = 0, end = 0;
  double time = 0;
};

/// Sets values(i + shift) for each site i, in a kernel. Throws InputError, naming the key and the
/// place, if a value is not finite or is outside the range declared for the key.
void sample(const Expression& expression, const Sites& sites, const Array& values, Index shift = 0);

/// Sets the value, and its derivative with respect to temperature, at each site. It checks nothing.
void sample(const Expression& expression, const Sites& sites, const Array& temperature,
            const Array& values, const Array& slopes);

}  // namespace heatseam::fv

#pragma once

#include "fv/program.hpp"
#include "heatseam/array.hpp"

namespace heatseam::fv {

using Code = ArrayOf<Instruction>;

/// The code in the memory of the kernels.
Code device_code(const Expression::Program& program);

}  // namespace heatseam::fv

#pragma once

namespace heatseam {

/// The cores that this process may use, within its affinity and its control group's quota. The
/// hardware threads of one core count once, since they share its way to memory.
int available_cores();

}  // namespace heatseam

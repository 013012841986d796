#pragma once

#include <string>
#include <vector>

// What --cores does.
namespace heatseam::cli {

/// The cores that a value of the option gives. Throws InputError.
int read_cores(const std::string& value);

/// Gives one run so many cores. They are threads if Kokkos has them. Otherwise this starts the
/// command again as ranks, with `words` for its arguments, and exits as they do.
void run_on_cores(int cores, const std::vector<std::string>& words);

/// Whether this process is one of those ranks. If so, it gets its parent's signals from now on.
bool join_parent();

}  // namespace heatseam::cli

#pragma once

#include <string>

#include "config/problems.hpp"

namespace heatseam {

/// The bytes of a file, which must be within the limit on size. Throws InputError.
std::string read_bytes(const std::string& path);

/// Turns a file as an editor saved it into UTF-8 with plain spaces and line ends. Throws InputError
/// if it is not text.
std::string decode(const std::string& bytes, Problems& problems);

}  // namespace heatseam

#pragma once

#include <optional>
#include <string>

namespace heatseam {

/// Empty if the bytes are not valid in the encoding `from`.
std::optional<std::string> recode(std::string bytes, const char* from, const char* to = "UTF-8");

/// The text itself if it is UTF-8, and otherwise what it means in Windows-1252.
std::string as_utf8(const std::string& text);

}  // namespace heatseam

#pragma once

#include <cstddef>

// What a case file may hold. docs/case-file.md states these.
namespace heatseam::limits {

inline constexpr std::size_t file_bytes = std::size_t{1} << 20;
inline constexpr std::size_t nesting = 32;
inline constexpr std::size_t keys_in_section = 2000;
inline constexpr std::size_t key_bytes = 200;
inline constexpr std::size_t expression_bytes = 10000;
/// These two count each alias as a copy of what it names.
inline constexpr std::size_t values = 100000;
inline constexpr std::size_t text_bytes = std::size_t{2} << 20;
inline constexpr std::size_t errors_shown = 100;

}  // namespace heatseam::limits

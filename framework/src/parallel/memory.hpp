#pragma once

namespace heatseam {

/// The bytes that this process may take, if so many ranks share the machine.
double available_memory(int ranks);

/// Has malloc serve the whole process from huge pages. Otherwise the first touch of each small
/// page is a fault, and those take most of the time of setting a case up. For main() to call: a
/// library must not do this to the program that embeds it.
void use_huge_pages();

}  // namespace heatseam

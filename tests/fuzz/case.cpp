// libFuzzer's entry to the case reader. Whatever the bytes, it must throw InputError or give a case
// whose resolved text reads back as itself.
#include "config/case.hpp"

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <sstream>

#include "heatseam/error.hpp"

namespace {

void check_round_trip(const std::string& resolved) {
  std::string again;
  try {
    again = heatseam::parse_case(resolved, "resolved.yaml").resolved;
  } catch (const heatseam::InputError& error) {
    again = error.what();
    // The defaults may take a case that was just within a limit past it.
    if (again.find("passes the limit") != std::string::npos) return;
  }
  if (again == resolved) return;
  std::fprintf(stderr, "The resolved case:\n%s\nreads back as:\n%s\n", resolved.c_str(),
               again.c_str());
  std::abort();
}

}  // namespace

/// The lines after "\n--set\n" are overrides.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string input(data, data + size);
  // That key runs code from whichever file it names.
  if (input.find("plugins") != std::string::npos) return 0;
  const std::string divider = "\n--set\n";
  const std::size_t end = input.find(divider);
  std::istringstream lines(end == std::string::npos ? "" : input.substr(end + divider.size()));
  std::vector<std::string> overrides;
  for (std::string line; std::getline(lines, line);) overrides.push_back(line);
  try {
    check_round_trip(heatseam::parse_case(input.substr(0, end), "case.yaml", overrides).resolved);
  } catch (const heatseam::InputError&) {
    // A refusal is a right answer.
  }
  return 0;
}

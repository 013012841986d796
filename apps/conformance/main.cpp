#include <cstdio>
#include <exception>
#include <fmt/format.h>

#include "checks.hpp"
#include "heatseam/communicator.hpp"
#include "heatseam/error.hpp"

namespace heatseam::conformance {
namespace {

constexpr const char* usage =
    R"(Usage: heatseam-conformance TYPE [KEY=VALUE]... [--plugin LIBRARY]...

Puts the coupler TYPE through cases whose answers are known, alone or under mpirun.
Each KEY is one of the coupler's settings. The exit status is 0 if it passes them all.
)";

struct Arguments {
  bool help = false;
  std::string type;
  std::vector<std::string> plugins, overrides;
};

Arguments read_arguments(const std::vector<std::string>& words) {
  Arguments arguments;
  for (std::size_t n = 0; n < words.size(); ++n) {
    const std::string& word = words[n];
    if (word == "--help" || word == "-h") {
      arguments.help = true;
    } else if (word == "--plugin" && n + 1 < words.size()) {
      arguments.plugins.push_back(std::filesystem::absolute(words[++n]));
    } else if (word[0] != '-' && word.find('=') != std::string::npos) {
      arguments.overrides.push_back("coupler." + word);
    } else if (word[0] != '-' && arguments.type.empty()) {
      arguments.type = word;
      arguments.overrides.push_back("coupler.type=" + word);
    } else {
      throw InputError(fmt::format("cannot use \"{}\" here.\n{}", word, usage));
    }
  }
  if (arguments.type.empty() && !arguments.help) {
    throw InputError(fmt::format("name a coupler.\n{}", usage));
  }
  return arguments;
}

void say(std::FILE* stream, const std::string& text) {
  if (Communicator::world().rank() != 0) return;
  fmt::print(stream, "{}", text);
  std::fflush(stream);
}

int run(const Arguments& arguments) {
  if (arguments.help) {
    say(stdout, usage);
    return 0;
  }
  const Trial trial(arguments.plugins, arguments.overrides);
  const std::vector<Check> checks = all_checks();
  std::size_t passed = 0;
  for (const Check& check : checks) {
    try {
      check.run(trial);
      say(stdout, fmt::format("pass  {}\n", check.name));
      ++passed;
    } catch (const std::exception& error) {
      // A wrong name or setting would fail every check alike.
      if (&check == &checks.front() && dynamic_cast<const InputError*>(&error) != nullptr) throw;
      say(stdout, fmt::format("FAIL  {}: {}\n", check.name, error.what()));
    }
  }
  say(stdout, fmt::format("{} passed {} of {} checks.\n", arguments.type, passed, checks.size()));
  return passed == checks.size() ? 0 : 1;
}

}  // namespace
}  // namespace heatseam::conformance

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape): only if stderr fails.
  using heatseam::conformance::say;
  try {
    return run(heatseam::conformance::read_arguments({argv + 1, argv + argc}));
  } catch (const heatseam::InputError& error) {
    say(stderr, fmt::format("heatseam-conformance: {}\n", error.what()));
    return 2;
  } catch (const std::exception& error) {
    say(stderr, fmt::format("heatseam-conformance: {}\n", error.what()));
    return 1;
  }
}

#include "trial.hpp"

#include <cmath>
#include <cstdlib>
#include <fmt/format.h>
#include <fstream>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "heatseam/communicator.hpp"
#include "heatseam/simulation.hpp"

namespace heatseam::conformance {

Summary::Summary(const std::string& json) {
  std::vector<std::pair<std::string, nlohmann::json>> sections{{"", nlohmann::json::parse(json)}};
  while (!sections.empty()) {
    const auto [prefix, section] = std::move(sections.back());
    sections.pop_back();
    for (const auto& [key, value] : section.items()) {
      if (value.is_number()) numbers_[prefix + key] = value.get<double>();
      if (value.is_object()) sections.emplace_back(prefix + key + ".", value);
    }
  }
}

double Summary::operator[](const std::string& path) const {
  const auto found = numbers_.find(path);
  if (found == numbers_.end()) throw std::runtime_error(path + " is not a number in the summary");
  return found->second;
}

void expect_near(const std::string& what, double value, double exact, double margin) {
  if (std::abs(value - exact) <= margin) return;
  throw std::runtime_error(fmt::format("{} is {:.14g}, but should be {:.14g} to within {:.2g}",
                                       what, value, exact, margin));
}

Trial::Trial(std::vector<std::string> plugins, std::vector<std::string> overrides)
    : plugins_(std::move(plugins)), overrides_(std::move(overrides)) {
  const Communicator ranks = Communicator::world();
  std::string name;
  if (ranks.rank() == 0) {
    name = std::filesystem::temp_directory_path() / "heatseam-conformance-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) name.clear();
  }
  const std::vector<char> shared = ranks.all_gather(std::vector<char>(name.begin(), name.end()));
  if (shared.empty()) throw std::runtime_error("cannot make a temporary folder. Set TMPDIR.");
  folder_ = std::string(shared.begin(), shared.end());
}

Trial::~Trial() {
  std::error_code ignored;
  if (Communicator::world().rank() == 0) std::filesystem::remove_all(folder_, ignored);
}

Summary Trial::run(const std::string& yaml, const std::vector<std::string>& overrides,
                   bool restart) const {
  const Communicator ranks = Communicator::world();
  const std::filesystem::path path = folder_ / "case.yaml";
  ranks.barrier();
  if (ranks.rank() == 0) {
    std::ofstream file(path);
    file << "format: 1\n";
    if (!plugins_.empty()) file << "plugins: " << nlohmann::json(plugins_).dump() << "\n";
    file << yaml;
  }
  ranks.barrier();

  Simulation::Options options;
  options.output = folder_ / "results";
  options.overrides = overrides_;
  options.overrides.insert(options.overrides.end(), overrides.begin(), overrides.end());
  options.restart = restart;
  options.overwrite = !restart;
  options.quiet = true;
  Simulation simulation(path, options);
  simulation.run();
  return Summary(simulation.summary());
}

}  // namespace heatseam::conformance

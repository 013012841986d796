// Steps a case until a probe reaches a temperature, and prints when that was:
//
//     time_to_reach case.yaml tip 350
#include <exception>
#include <heatseam/simulation.hpp>
#include <iostream>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>

namespace {

double temperature_at(const heatseam::Simulation& simulation, const std::string& probe) {
  return nlohmann::json::parse(simulation.summary()).at("probes").at(probe).at("temperature");
}

std::optional<double> time_to_reach(heatseam::Simulation& simulation, const std::string& probe,
                                    double target) {
  double last_time = 0, last = temperature_at(simulation, probe);
  if (last >= target) return 0;
  for (bool more = true; more;) {
    more = simulation.step();
    const double now = temperature_at(simulation, probe);
    if (now >= target)
      return last_time + (simulation.time() - last_time) * (target - last) / (now - last);
    last_time = simulation.time();
    last = now;
  }
  return std::nullopt;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 4) throw std::invalid_argument("usage: time_to_reach CASE PROBE TEMPERATURE");
  heatseam::Simulation::Options options;
  options.quiet = true;
  heatseam::Simulation simulation(argv[1], options);
  const std::optional<double> time = time_to_reach(simulation, argv[2], std::stod(argv[3]));
  simulation.stop();
  if (!time) throw std::runtime_error("the case ends first");
  std::cout << *time << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

// One time step of two solids in contact, for each coupler and for interfaces of several sizes.
// The wall's temperature keeps changing shape, so that no step's answer follows from the last.
#include <nlohmann/json.hpp>

#include "heatseam/simulation.hpp"
#include "suite.hpp"
#include "support/scratch.hpp"

namespace heatseam {
namespace {

constexpr const char* two_solids = R"yaml(
format: 1
parameters: {n: 1}
mesh:
  type: blocks
  x: {points: [0, 0.2, 0.4], cells: [16, 16]}
  y: {points: [0, 1], cells: [n]}
  regions: {glass: {x: [0, 0.2]}, steel: {x: [0.2, 0.4]}}
regions:
  glass:
    material: {density: 1, specific_heat: 1, conductivity: 1}
    initial: {temperature: 1}
    boundaries: {xmin: {temperature: 2 + sin(20 * y * sin(7 * t))}}
  steel:
    material: {density: 2, specific_heat: 1, conductivity: 15}
    initial: {temperature: 1}
    boundaries: {xmax: {temperature: 1}}
time: {end: 1e4, step: 0.05}
)yaml";

void measure(benchmark::State& state, const std::string& coupler) {
  const test::Scratch scratch;
  Simulation::Options options;
  options.output = scratch / "results";
  options.overrides = {"coupler.type=" + coupler, "parameters.n=" + std::to_string(state.range())};
  options.quiet = true;
  Simulation simulation(scratch.write("case.yaml", two_solids), options);
  for ([[maybe_unused]] auto repeat : state) simulation.step();

  const auto summary = nlohmann::json::parse(simulation.summary());
  state.counters["iterations"] = benchmark::Counter(summary["coupling"]["iterations"].get<double>(),
                                                    benchmark::Counter::kAvgIterations);
  state.counters["jump"] = summary["coupling"]["max_temperature_jump"].get<double>();
  state.counters["per_cell"] = time_per(summary["cells"].get<double>());
}

}  // namespace

void register_benchmarks() {
  for (const std::string coupler :
       {"optimization", "reduced-optimization", "krylov-optimization", "dirichlet-neumann"}) {
    // A fixed number of steps gives every coupler the same run to spread its set-up over.
    benchmark::RegisterBenchmark(("coupler/" + coupler).c_str(), measure, coupler)
        ->ArgName("faces")
        ->RangeMultiplier(4)
        ->Range(16, 1024)
        ->Iterations(200)
        ->Unit(benchmark::kMicrosecond);
  }
}

}  // namespace heatseam

// A stranger's library. It has the fault that the variable FAULT names, on the last rank only.
#include <cstdlib>
#include <stdexcept>

#include "heatseam/communicator.hpp"
#include "heatseam/interface_coupler.hpp"

namespace {

bool has_fault(const std::string& name) {
  const char* fault = std::getenv("FAULT");
  const auto world = heatseam::Communicator::world();
  return fault != nullptr && name == fault && world.rank() == world.size() - 1;
}

class Idle : public heatseam::InterfaceCoupler {
 public:
  struct Settings {
    explicit Settings(heatseam::Parameters& parameters) {
      parameters.integer("patience", 7, heatseam::Range::positive(), "How long it waits.");
      if (has_fault("settings")) throw std::logic_error("out of patience");
    }
  };

  Idle(const Settings& /*settings*/, const Context& /*context*/) {}
  int couple() override { return 0; }
};

struct Oddity {};

}  // namespace

HEATSEAM_PLUGIN(registry) {
  if (has_fault("throws")) throw std::runtime_error("no licence");
  if (has_fault("throws oddly")) throw Oddity();
  registry.add<Idle>(has_fault("name") ? "dirichlet-neumann" : "sits-idle", "Does nothing.");
}

// A solid that conducts so well that it has one temperature, T:
//
//     C dT/dt = power + Σ heat,   heat = film (port's temperature - T) at each port.
#include <algorithm>
#include <cmath>
#include <heatseam/error.hpp>
#include <heatseam/thermal_subdomain.hpp>
#include <numeric>

namespace {

using namespace heatseam;

class LumpedBody : public ThermalSubdomain {
 public:
  struct Settings {
    double film_coefficient;

    explicit Settings(Parameters& parameters)
        : film_coefficient(parameters.number("film_coefficient", 1e5, Range::positive(),
                                             "W/m²K between the body and its surface.")) {}
  };

  LumpedBody(const Settings& settings, const Context& context)
      : region_(context.region), mesh_(*region_.mesh) {
    const auto is_set = [](const BoundaryCondition& condition) {
      return condition.temperature || condition.heat_flux || condition.heat_transfer ||
             condition.radiation;
    };
    if (region_.is_fluid || region_.heat_source || region_.initial_temperature.varies_in_space() ||
        std::any_of(region_.boundaries.begin(), region_.boundaries.end(), is_set)) {
      throw InputError("the lumped body \"" + region_.name +
                       "\" takes only `power` and one initial temperature");
    }
    std::vector<double> volumes(mesh_.cells);
    download(mesh_.volume, 0, volumes);
    capacity_ = region_.material.density * region_.material.specific_heat * total(volumes);
    const std::vector<Vec3> areas = to_host(mesh_.area);
    for (Index face = mesh_.first_port; face < mesh_.faces; ++face)
      linear_.conductance.push_back(settings.film_coefficient * norm(areas[face]));
    linear_.floating = region_.steady;

    fields_.temperature = Array("temperature", mesh_.points());
    fields_.conducted = Array("conducted", mesh_.faces - mesh_.inner_faces);
    fields_.carried = Array("carried", mesh_.faces - mesh_.inner_faces);
    now_.temperature = older_ = region_.initial_temperature();
    now_.heat.resize(mesh_.ports());
    old_ = now_;
    show();
  }

  void begin_step(const TimeStep& step) override {
    // A new weight changes the response, so a coupler must not reuse what it has measured.
    if (step.weight[0] != step_.weight[0]) ++linear_.revision;
    step_ = step;
    now_ = old_;
    now_.power = region_.power ? (*region_.power)({}, step.time) : 0;
  }

  const Linearisation& linearise(const FlowFields* /*flow*/) override {
    const double inflow = total(now_.heat);
    now_.storage = storage_at(now_.temperature);
    const double stiffness = capacity_ * step_.weight[0] + total(linear_.conductance);
    const double round_off = 1e-14 * stiffness * std::fabs(now_.temperature);
    linear_.imbalance = linear_.net_imbalance =
        std::max(0.0, std::fabs(now_.power + inflow - now_.storage) - round_off);
    linear_.throughput = std::fabs(now_.power) + std::fabs(inflow) + std::fabs(now_.storage);
    linear_.coldest = linear_.hottest = now_.temperature;
    show();
    return linear_;
  }

  void solve(const std::vector<double>& conductance, const PortValues& given, double /*reduction*/,
             PortValues& result) override {
    // With the film and the given conductance in series, each port's heat is what it would be at
    // the present T, less `slope` times the change in T. This holds from zero to infinity.
    const std::vector<double>& film = linear_.conductance;
    std::vector<double> slope(film.size());
    solved_ = now_;
    for (std::size_t p = 0; p < film.size(); ++p) {
      const double share = 1 / (1 + film[p] / conductance[p]);
      slope[p] = share * film[p];
      solved_.heat[p] =
          (1 - share) * given.heat[p] + slope[p] * (given.temperature[p] - now_.temperature);
    }
    const double change = (now_.power + total(solved_.heat) - storage_at(now_.temperature)) /
                          (capacity_ * step_.weight[0] + total(slope));
    solved_.temperature += change;
    for (std::size_t p = 0; p < film.size(); ++p) solved_.heat[p] -= slope[p] * change;
    result = ports_of(solved_);
  }

  void update() override {
    now_ = solved_;
    show();
  }

  void end_step() override {
    older_ = old_.temperature;
    old_ = now_;
  }

  const ThermalFields& fields() const override { return fields_; }

  void persist(State& state) override {
    if (region_.steady) old_ = now_;
    state.number("temperature", old_.temperature);
    state.number("older_temperature", older_);
    state.number("power", old_.power);
    state.number("storage", old_.storage);
    state.distributed("heat", {mesh_.face_id.begin() + mesh_.first_port, mesh_.face_id.end()},
                      old_.heat);
    if (!state.loading()) return;
    now_ = old_;
    show();
  }

 private:
  struct Level {
    double temperature = 0, power = 0, storage = 0;
    std::vector<double> heat;  ///< W in, at each of this rank's ports.
  };

  double total(const std::vector<double>& values) const {
    return mesh_.communicator.sum(std::accumulate(values.begin(), values.end(), 0.0));
  }

  double storage_at(double temperature) const {
    return capacity_ * (step_.weight[0] * (temperature - old_.temperature) +
                        step_.weight[2] * (older_ - old_.temperature));
  }

  PortValues ports_of(const Level& level) const {
    PortValues ports{level.heat, level.heat};
    for (std::size_t p = 0; p < level.heat.size(); ++p)
      ports.temperature[p] = level.temperature + level.heat[p] / linear_.conductance[p];
    return ports;
  }

  /// The framework reads the fields for probes, files and the heat balance.
  void show() {
    linear_.ports = ports_of(now_);
    Kokkos::deep_copy(fields_.temperature, now_.temperature);
    upload(linear_.ports.temperature, fields_.temperature, mesh_.point_of(mesh_.first_port));
    upload(now_.heat, fields_.conducted, mesh_.first_port - mesh_.inner_faces);
    fields_.source = now_.power;
    fields_.storage = now_.storage;
  }

  const Region& region_;
  const Mesh& mesh_;
  double capacity_ = 0;  ///< J/K.
  TimeStep step_;
  Level now_, solved_, old_;
  double older_ = 0;
  Linearisation linear_;
  ThermalFields fields_;
};

}  // namespace

HEATSEAM_PLUGIN(registry) {
  registry.add<LumpedBody>("lumped-body", "A solid with one temperature.");
}

#include <algorithm>
#include <limits>

#include "balance.hpp"
#include "convection_policy.hpp"
#include "heatseam/fv/loops.hpp"
#include "heatseam/fv/operations.hpp"
#include "heatseam/fv/sample.hpp"
#include "heatseam/thermal_subdomain.hpp"
#include "safeguard.hpp"

namespace heatseam::finite_volume {
namespace {

void set_storage(const Mesh& mesh, double per_volume, const Array& storage) {
  const Array volume = mesh.volume;
  fv::for_each(
      "storage coefficient", 0, mesh.cells,
      KOKKOS_LAMBDA(Index c) { storage(c) = per_volume * volume(c); });
}

class FiniteVolume : public ThermalSubdomain {
 public:
  struct Settings {
    fv::ConvectionChoice convection;

    explicit Settings(Parameters& parameters) : convection(parameters) {}
  };

  FiniteVolume(const Settings& settings, const Context& context)
      : region_(context.region),
        mesh_(*region_.mesh),
        capacity_(region_.material.density * region_.material.specific_heat),
        transport_(mesh_, settings.convection.in(context.region)),
        conductivity_(region_, transport_),
        boundaries_(region_),
        safeguard_(mesh_, conductivity_, boundaries_),
        balance_(region_, transport_, boundaries_),
        policy_(mesh_, transport_),
        system_(mesh_, transport_, boundaries_.conductance(), context.linear_solver),
        temperature_("temperature", mesh_, fv::History::On::points, region_.steady ? 0 : 2),
        storage_("storage coefficient", mesh_.cells) {
    // Boundary faces start from their cells, since a formula may jump exactly on an interface.
    const Array& temperature = temperature_.now();
    fv::sample(region_.initial_temperature, {mesh_.centre, 0, mesh_.cells, 0}, temperature);
    fv::spread(mesh_, temperature);
    for (auto* values : {&state_.ports.temperature, &state_.ports.heat, &state_.conductance}) {
      values->resize(mesh_.ports());
    }
    show_fields();
  }

  void begin_step(const TimeStep& step) override {
    step_ = step;
    step_starts_ = true;
    safeguard_.begin_step(temperature_.old());
    temperature_.begin(step.extrapolation);
    boundaries_.set_time(step.time);
    matrix_stale_ |= conductivity_.set_time(step.time);
    balance_.begin_step(step);
    show_fields();
  }

  const Linearisation& linearise(const FlowFields* flow) override {
    const fv::Carrier carrier{flow != nullptr ? flow->flux : Array(), capacity_};
    const bool boundaries_changed = safeguard_.settle(temperature_.now(), carrier.flux);
    const bool compact = flow == nullptr || transport_.is_compact(carrier);
    balance_.evaluate(temperature_, flow != nullptr ? &carrier : nullptr, compact, state_);

    if (flow != nullptr) {
      matrix_stale_ |= policy_.review(carrier, step_, step_starts_);
    }
    set_rate(step_.steady() && flow != nullptr ? flow->damping : step_.weight[0]);
    if (matrix_stale_ || conductivity_.depends_on_temperature()) {
      assemble();
    } else if (boundaries_changed) {
      system_.invalidate();
      ++state_.revision;
    }
    system_.restart();
    step_starts_ = false;

    const bool whole_convection = flow == nullptr || (compact && policy_.is_current());
    state_.lagged = !mesh_.cartesian || !whole_convection || rate_ != step_.weight[0];
    // An anchor holds only its own piece of the region.
    state_.floating = step_.steady() && !(boundaries_.anchored() && mesh_.pieces == 1);
    discount_round_off();
    show_fields();
    return state_;
  }

  void solve(const std::vector<double>& conductance, const PortValues& given, double reduction,
             PortValues& result) override {
    system_.solve(balance_.imbalance(), conductance, given, reduction, result);
  }

  void respond(const std::vector<double>& conductance, const std::vector<PortValues>& changes,
               double reduction, std::vector<PortValues>& results) override {
    results.resize(changes.size());
    for (std::size_t k = 0; k < changes.size(); ++k) {
      system_.respond(conductance, changes[k], reduction, results[k]);
    }
  }

  void update() override {
    system_.apply(temperature_.now(), balance_.conducted());
    safeguard_.restrain(temperature_.now());
  }

  void end_step() override {
    temperature_.accept();
    balance_.end_step();
    show_fields();
  }

  const ThermalFields& fields() const override { return fields_; }

  void persist(State& state) override {
    temperature_.persist(state);
    balance_.persist(state);
    show_fields();
  }

  std::vector<Unknown> unknowns() override {
    const double span =
        std::max(state_.hottest - state_.coldest, std::numeric_limits<double>::min());
    return {{temperature_.now(), span}, {balance_.conducted()}};
  }

 private:
  /// The weight of storage in the matrix. A false one need only be roughly right.
  void set_rate(double rate) {
    if (step_.steady() ? rate <= 1.3 * rate_ && rate_ <= 1.3 * rate : rate == rate_) return;
    rate_ = rate;
    set_storage(mesh_, capacity_ * rate, storage_);
    matrix_stale_ = true;
  }

  void assemble() {
    fv::ImplicitTerms terms{storage_, policy_.implicit(), {}, {}};
    conductivity_.add_newton_terms(terms);
    const bool changes_often =
        safeguard_.is_nonlinear() ||
        (policy_.implicit() != nullptr && (!step_.steady() || region_.is_buoyant()));
    system_.assemble(terms, changes_often);
    stiffness_ = mesh_.communicator.sum(system_.stiffness());
    download(transport_.conductance(), mesh_.first_port, state_.conductance);
    ++state_.revision;
    matrix_stale_ = false;
  }

  /// The last digit of each temperature alone leaves its cell this far out of balance.
  void discount_round_off() {
    const fv::Span span = fv::span_of(mesh_, temperature_.now());
    state_.coldest = span.low;
    state_.hottest = span.high;
    const double size = std::max(std::fabs(state_.coldest), std::fabs(state_.hottest));
    const double round_off = std::numeric_limits<double>::epsilon() * size * stiffness_;
    // Written so that not-a-number passes through.
    for (double* sum : {&state_.imbalance, &state_.net_imbalance}) {
      *sum = *sum < round_off ? 0 : *sum - round_off;
    }
  }

  void show_fields() {
    fields_.temperature = temperature_.now();
    balance_.show(fields_);
  }

  const Region& region_;
  const Mesh& mesh_;
  double capacity_;
  fv::Transport transport_;
  Conductivity conductivity_;
  Boundaries boundaries_;
  Safeguard safeguard_;
  Balance balance_;
  ConvectionPolicy policy_;
  PortSystem system_;
  fv::History temperature_;

  TimeStep step_;
  bool step_starts_ = true, matrix_stale_ = true;
  double rate_ = 0, stiffness_ = 0;
  Array storage_;

  Linearisation state_;
  ThermalFields fields_;
};

}  // namespace
}  // namespace heatseam::finite_volume

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::finite_volume::FiniteVolume>(
      "finite-volume",
      "The energy equation of a solid or a fluid, by second-order finite volumes.");
}

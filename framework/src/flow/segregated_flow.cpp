#include "heatseam/fv/segregated_flow.hpp"

#include <algorithm>

#include "flow/correction.hpp"
#include "flow/face_flux.hpp"
#include "flow/inertia.hpp"
#include "flow/scales.hpp"
#include "heatseam/error.hpp"

namespace heatseam::fv {
namespace {

/// The factors by which the linear solvers cut their residuals.
struct Reductions {
  double momentum, pressure, buoyancy;
};
const Reductions rough{0.1, 0.1, 0.1};
const Reductions accurate{1e-5, 1e-9, 1e-6};

/// The divergence that may remain, over its scale. The heat balance is no better than this.
constexpr double negligible_divergence = 1e-9;
/// What a linear solve may leave undone of a step's change in velocity, over the speed.
constexpr double negligible_change = 1e-8;

const Region& checked(const Region& region) {
  if (region.material.viscosity > 0 && region.material.density > 0) return region;
  throw InputError("regions." + region.name +
                   ".material needs a density and a viscosity, since its flow is solved for");
}

}  // namespace

class SegregatedFlow::Equations {
 public:
  Equations(const Context& context, Convection scheme, const Method& method)
      : region_(checked(context.region)),
        mesh_(*region_.mesh),
        stencil_(Stencil::of(mesh_)),
        method_(method),
        reductions_(method.iterative ? rough : accurate),
        weighted_(region_.steady || method.mobility != Mobility::inertial),
        boundaries_(region_),
        first_(mesh_, context.linear_solver(mesh_, !needs_unit_mobility()), boundaries_.open()),
        force_(region_, boundaries_, first_),
        momentum_(region_, boundaries_, scheme, method.implicit_convection, context.linear_solver),
        flux_(region_, boundaries_),
        inertia_(mesh_, region_.material.density, momentum_.conductance()),
        scales_(region_),
        potential_gradient_("potential gradient", mesh_.points(), mesh_.dimension) {
    if (weighted_ && needs_unit_mobility()) {
      second_.emplace(mesh_, context.linear_solver(mesh_, true), boundaries_.open());
    }
    // An initial velocity that an inlet or a wall contradicts would otherwise cost an impulse.
    flux_.interpolate(momentum_.now());
    first_.project(flux_.now(), region_.steady ? 1e-3 : 1e-12);
    move_cells(first_, {});
    show_fields();
  }

  void begin_step(const TimeStep& step) {
    step_ = step;
    boundaries_.set_time(step.time);
    momentum_.begin_step(step);
    flux_.history().begin(step.extrapolation);
    force_.begin_step();
    show_fields();
  }

  void set_temperature(const Array& temperature) {
    if (region_.is_buoyant()) scales_.measure_buoyancy(temperature);
    if (step_.steady()) fields_.damping = scales_.buoyancy_rate();
    force_.load(temperature, reductions_.buoyancy);
    force_current_ = false;
  }

  void linearise() {
    momentum_.convect(flux_.now());
    flux_.update_resistance(momentum_.conductance());
    const bool changed = update_inertia();
    if (changed || momentum_.is_stale(flux_.now()))
      momentum_.assemble(inertia_.values(), flux_.now());
    if (weighted_ && (changed || method_.mobility == Mobility::diagonal)) {
      mobility_ = inertia_.mobility(method_.mobility, flux_.now());
      corrector().set_mobility(mobility_);
    }
  }

  double correct() {
    evaluate_force();
    const double enough =
        method_.iterative ? 0 : negligible_change * step_.weight[0] * scales_.total_momentum();
    const double imbalance = momentum_.predict(force_.gradient(), reductions_.momentum, enough);
    flux_.predict(step_, momentum_, force_);

    Projection& projection = corrector();
    const double divergence = projection.project(
        flux_.now(), reductions_.pressure,
        method_.iterative ? 0 : negligible_divergence * scales_.total_divergence());
    move_cells(projection, mobility_);
    correct_pressure(*stencil_, projection, pressure_update(), flux_.now(), force_.pressure());
    force_.complete();
    force_current_ = false;

    // A start from rest has no scale but its own residual.
    const auto scaled = [](double value, double scale) {
      return value == 0 ? 0 : value / (value + scale);
    };
    return scaled(imbalance, scales_.total_force()) +
           scaled(divergence, scales_.total_divergence());
  }

  void finish() {
    first_.project(flux_.now(), 1e-9, negligible_divergence * scales_.total_divergence());
    fields_.damping = 0;
  }

  void end_step() {
    momentum_.end_step();
    flux_.history().accept();
    force_.end_step();
    show_fields();
  }

  void persist(State& state) {
    momentum_.persist(state);
    flux_.history().persist(state);
    force_.persist(state);
    show_fields();
  }

  std::vector<Unknown> unknowns() const {
    std::vector<Unknown> unknowns{{force_.pressure(), scales_.pressure()}, {flux_.now()}};
    if (force_.static_pressure().is_allocated()) unknowns.push_back({force_.static_pressure()});
    for (int axis = 0; axis < mesh_.dimension; ++axis) {
      unknowns.push_back({fields_.velocity[axis], scales_.speed()});
    }
    return unknowns;
  }

  double convective_gain() const { return momentum_.convective_gain(flux_.now()); }
  const FlowFields& fields() const { return fields_; }

 private:
  /// Otherwise it serves only at the start, and one solver does for both mobilities.
  bool needs_unit_mobility() const { return !region_.steady || region_.is_buoyant(); }
  Projection& corrector() { return second_ ? *second_ : first_; }

  void evaluate_force() {
    if (force_current_) return;
    force_.evaluate(flux_.now());
    scales_.measure_flow(momentum_.now(), force_.gradient());
    force_current_ = true;
  }

  bool update_inertia() {
    if (!step_.steady()) return inertia_.set_uniform(step_.weight[0]);
    evaluate_force();
    const Relaxation& relaxation = method_.relaxation;
    const double rate = relaxation.overall * scales_.overall_rate() + scales_.buoyancy_rate();
    return inertia_.set_local(rate, relaxation, flux_.now());
  }

  void move_cells(const Projection& projection, const Array& mobility) {
    force_.gradient_of(projection.potential(), potential_gradient_);
    correct_velocity(mesh_, potential_gradient_, mobility, momentum_.now());
    boundaries_.impose_velocity(momentum_.now());
  }

  PressureUpdate pressure_update() const {
    const Material& fluid = region_.material;
    const double share = method_.pressure_relaxation;
    PressureUpdate update;
    update.potential = share * (weighted_ ? 1 : fluid.density * step_.weight[0]);
    if (method_.mobility == Mobility::diagonal) return update;
    update.divergence = share * fluid.viscosity;
    if (!method_.implicit_convection) return update;
    // In full, this term would magnify the roughness of an inexact potential.
    update.convection = 0.5 * share * fluid.density;
    update.mass = weighted_ ? inertia_.values() : mesh_.volume;
    return update;
  }

  void show_fields() {
    fields_.velocity = momentum_.now();
    fields_.pressure = force_.pressure();
    fields_.pressure_level = boundaries_.pressure_level();
    fields_.flux = flux_.now();
  }

  const Region& region_;
  const Mesh& mesh_;
  std::shared_ptr<const Stencil> stencil_;
  Method method_;
  Reductions reductions_;
  TimeStep step_;
  bool weighted_;  ///< The mobility differs from cell to cell.
  FlowBoundaries boundaries_;
  Projection first_;                  ///< It keeps its unit mobility, if that is needed.
  std::optional<Projection> second_;  ///< Then this one takes the cells' own.
  Array mobility_;
  PressureForce force_;
  bool force_current_ = false;
  Momentum momentum_;
  FaceFlux flux_;
  Inertia inertia_;
  FlowScales scales_;
  VectorArray potential_gradient_;
  FlowFields fields_;
};

SegregatedFlow::SegregatedFlow(const Context& context, Convection scheme, const Method& method)
    : equations_(std::make_unique<Equations>(context, scheme, method)) {}
SegregatedFlow::~SegregatedFlow() = default;

void SegregatedFlow::begin_step(const TimeStep& step) { equations_->begin_step(step); }
void SegregatedFlow::finish() { equations_->finish(); }
void SegregatedFlow::end_step() { equations_->end_step(); }
const FlowFields& SegregatedFlow::fields() const { return equations_->fields(); }
void SegregatedFlow::persist(State& state) { equations_->persist(state); }
std::vector<Unknown> SegregatedFlow::unknowns() { return equations_->unknowns(); }
void SegregatedFlow::set_temperature(const Array& temperature) {
  equations_->set_temperature(temperature);
}
void SegregatedFlow::linearise() { equations_->linearise(); }
double SegregatedFlow::convective_gain() const { return equations_->convective_gain(); }
double SegregatedFlow::correct() { return equations_->correct(); }

}  // namespace heatseam::fv

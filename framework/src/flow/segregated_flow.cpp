#include "heatseam/fv/segregated_flow.hpp"

#include "flow/equations.hpp"

namespace heatseam::fv {

FlowEquations* FlowEquations::of(FluidSolver* solver) {
  auto* segregated = dynamic_cast<SegregatedFlow*>(solver);
  return segregated != nullptr ? segregated->equations_.get() : nullptr;
}

SegregatedFlow::SegregatedFlow(const Context& context, Convection scheme, const Method& method)
    : equations_(std::make_unique<FlowEquations>(context, scheme, method)) {}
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
double SegregatedFlow::convective_gain() const {
  return equations_->convective_gain(equations_->step());
}
double SegregatedFlow::viscous_gain() const { return equations_->viscous_gain(equations_->step()); }
double SegregatedFlow::correct() { return equations_->correct(); }

}  // namespace heatseam::fv

#include "heatseam/coupling/problem.hpp"

#include <algorithm>
#include <cmath>

namespace heatseam {

void CouplingProblem::solve_all(const Coefficients& coefficients, const Sides& given,
                                std::optional<double> reduction) {
  for (int region = 0; region < static_cast<int>(regions().size()); ++region) {
    solve(region, coefficients, given, reduction);
  }
}

InterfaceVector CouplingProblem::jump() const {
  return sides()[0].temperature - sides()[1].temperature;
}

InterfaceVector CouplingProblem::filled(double value) const {
  InterfaceVector values(value, geometry().area.size());
  return values;
}

CouplingProblem::Sides CouplingProblem::zero_sides() const {
  const Side side{filled(0), filled(0)};
  return {side, side};
}

double CouplingProblem::dot(const InterfaceVector& a, const InterfaceVector& b) const {
  const InterfaceVector& area = geometry().area;
  double sum = 0, whole_area = 0;
  for (std::size_t p = 0; p < area.size(); ++p) sum += area[p] * a[p] * b[p];
  for (const Interface& interface : interfaces()) whole_area += interface.area;
  return communicator().sum(sum) / whole_area;
}

double CouplingProblem::norm(const InterfaceVector& a) const { return std::sqrt(dot(a, a)); }

void CouplingProblem::persist(State& state, const std::string& name,
                              std::vector<InterfaceVector>& vectors) const {
  auto count = static_cast<GlobalIndex>(vectors.size());
  state.number(name + "_count", count);
  vectors.resize(count, filled(0));
  if (count == 0) return;
  // One record for them all, since a checkpoint's cost is mostly for each record.
  std::vector<GlobalIndex> ids;
  std::vector<double> values;
  for (std::size_t p = 0; p < geometry().id.size(); ++p) {
    for (GlobalIndex j = 0; j < count; ++j) {
      ids.push_back(geometry().id[p] * count + j);
      values.push_back(vectors[j][p]);
    }
  }
  state.distributed(name, ids, values);
  for (std::size_t n = 0; n < values.size(); ++n) vectors[n % count][n / count] = values[n];
}

}  // namespace heatseam

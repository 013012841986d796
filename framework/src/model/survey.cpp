#include "model/survey.hpp"

#include <cmath>

#include "heatseam/error.hpp"
#include "heatseam/fv/loops.hpp"
#include "heatseam/fv/operations.hpp"
#include "mesh/on_host.hpp"

namespace heatseam {
namespace {

std::vector<const Expression*> temperatures_of(const BoundaryCondition& condition) {
  std::vector<const Expression*> temperatures;
  if (condition.temperature) temperatures.push_back(&*condition.temperature);
  if (condition.heat_transfer) temperatures.push_back(&condition.heat_transfer->ambient);
  if (condition.radiation) temperatures.push_back(&condition.radiation->ambient);
  return temperatures;
}

bool varies_in_time(const BoundaryCondition& condition) {
  std::vector<const Expression*> values = temperatures_of(condition);
  if (condition.pressure) values.push_back(&*condition.pressure);
  if (condition.velocity) {
    for (const Expression& component : *condition.velocity) values.push_back(&component);
  }
  return std::any_of(values.begin(), values.end(),
                     [](const Expression* value) { return value->varies_in_time(); });
}

/// Adds one patch at one time, and returns what enters through it.
double include(Survey& survey, const BoundaryCondition& condition,
               const std::vector<BoundaryFace>& faces, double time, int dimension) {
  const std::vector<const Expression*> temperatures = temperatures_of(condition);
  double inflow = 0;
  for (const BoundaryFace& face : faces) {
    const double area = norm(face.area);
    for (const Expression* expression : temperatures) {
      const double temperature = try_value(*expression, face.centre, time);
      if (std::isnan(temperature)) continue;
      survey.temperature.include(temperature);
      survey.tempered_area += area;
      survey.temperature_integral += area * temperature;
    }
    if (condition.pressure)
      survey.pressure.include(try_value(*condition.pressure, face.centre, time));
    if (!condition.velocity) continue;
    const Vec3 velocity = try_value(*condition.velocity, face.centre, time);
    const double width = dimension == 2 ? area : std::sqrt(area);
    survey.speed = std::max(survey.speed, norm(velocity));
    survey.sweep_rate = std::max(survey.sweep_rate, norm(velocity) / width);
    inflow += std::max(0.0, -dot(velocity, face.area));
  }
  return inflow;
}

void combine(Survey& survey, const Communicator& ranks) {
  for (Span* span : {&survey.temperature, &survey.pressure})
    *span = {ranks.min(span->low), ranks.max(span->high)};
  for (double* sum : {&survey.tempered_area, &survey.temperature_integral, &survey.inflow})
    *sum = ranks.sum(*sum);
  for (double* largest : {&survey.speed, &survey.sweep_rate}) *largest = ranks.max(*largest);
  ranks.sum(survey.patch_area.data(), survey.patch_area.size());
}

}  // namespace

Survey survey_of(const Region& region, const TimeCase& time) {
  const Mesh& mesh = *region.mesh;
  Survey survey;
  survey.volume = fv::volume_of(mesh);
  for (int axis = 0; axis < mesh.dimension; ++axis) {
    survey.centroid[axis] = fv::integral_of(mesh, mesh.centre[axis]) / survey.volume;
    survey.extent[axis] = span_of(mesh, mesh.centre[axis]).width();
  }

  const std::vector<double> times = survey_times(region, time);
  for (std::size_t p = 0; p < mesh.patches.size(); ++p) {
    const std::vector<BoundaryFace> faces = faces_of(mesh, mesh.patches[p]);
    double area = 0, inflow = 0;
    for (const BoundaryFace& face : faces) area += norm(face.area);
    for (const double when : times)
      inflow = std::max(inflow, include(survey, region.boundaries[p], faces, when, mesh.dimension));
    survey.patch_area.push_back(area);
    survey.inflow += inflow;
  }
  combine(survey, mesh.communicator);
  return survey;
}

std::vector<BoundaryFace> faces_of(const Mesh& mesh, const Patch& patch) {
  const IndexArray owner = mesh.owner;
  const VectorArray centre = mesh.face_centre, area = mesh.area;
  const Index first = patch.begin;
  const ArrayOf<BoundaryFace> packed(Kokkos::view_alloc("faces", Kokkos::WithoutInitializing),
                                     patch.end - first);
  fv::for_each(
      "pack faces", first, patch.end, KOKKOS_LAMBDA(Index f) {
        packed(f - first) = {owner(f), centre.get(f), area.get(f)};
      });
  std::vector<BoundaryFace> faces(packed.size());
  Kokkos::deep_copy(HostSpan<BoundaryFace>(faces.data(), faces.size()), packed);
  return faces;
}

std::vector<double> survey_times(const Region& region, const TimeCase& time) {
  if (std::none_of(region.boundaries.begin(), region.boundaries.end(), varies_in_time) ||
      time.steady)
    return {0};
  std::vector<double> times;
  for (int n = 1; n <= 16; ++n) times.push_back(time.end * std::fmod(n * golden_ratio, 1));
  times.push_back(time.end);
  std::sort(times.begin(), times.end());
  return times;
}

double try_value(const Expression& expression, Vec3 point, double time, double temperature) {
  try {
    return expression(point, time, temperature);
  } catch (const InputError&) {
    return std::nan("");
  }
}

Vec3 try_value(const VectorExpression& expression, Vec3 point, double time) {
  return {try_value(expression[0], point, time), try_value(expression[1], point, time),
          try_value(expression[2], point, time)};
}

}  // namespace heatseam

#include "heatseam/fv/kirchhoff.hpp"

#include "fv/device_code.hpp"
#include "heatseam/fv/operations.hpp"

namespace heatseam::fv {
namespace {

/// A step is fine enough if its estimate of error is this small beside its own value, or beside the
/// whole integral. A smooth function's true error is far less, but a jump's is not, and would keep
/// the residual from falling below it.
constexpr double step_tolerance = 1e-8, whole_tolerance = 1e-14;
constexpr int deepest = 48;
/// Bounds the work for an expression that is rough everywhere.
constexpr int most_samples = 2000;

/// A longer step in temperature could pass over a peak.
double widest_step(const Mesh& mesh, const Array& temperature) {
  const Span span = span_of(mesh, temperature);
  return span.width() / 64 + 1e-6 * std::fabs(span.high) + 1e-30;
}

struct Node {
  double temperature, value, slope;
};

/// Adaptive quadrature. Simpson's rule and the cubic through the ends' slopes have errors of
/// opposite sign: their difference bounds them, and their weighted mean is exact for a quintic.
struct MeanOverTemperature {
  Code code;
  VectorArray position;
  IndexArray owner, neighbour;
  Array temperature;
  FaceProperty result;
  double time, widest;

  HEATSEAM_INLINE bool fails(Index face, const Node& node) const {
    if (node.value >= 0 && node.value < HUGE_VAL) return false;
    result.mean(face) = node.value;
    result.temperature(face) = node.temperature;
    return true;
  }

  KOKKOS_INLINE_FUNCTION Node at(Index face, double t) const {
    const Dual f = evaluate(code.data(), code.extent_int(0), {position.get(face), time, t});
    return {t, f.value, std::fabs(f.slope) < HUGE_VAL ? f.slope : 0};
  }

  KOKKOS_INLINE_FUNCTION void operator()(Index face) const {
    Node ends[deepest + 1];  // Of the steps still to take, the nearest last.
    Node from = at(face, temperature(owner(face)));
    ends[0] = at(face, temperature(neighbour(face)));
    const double span = ends[0].temperature - from.temperature;
    result.mean(face) = result.at_owner(face) = from.value;
    result.at_neighbour(face) = ends[0].value;
    result.temperature(face) = from.temperature + 0.5 * span;
    if (fails(face, from) || fails(face, ends[0]) || span == 0) return;

    double mean = 0, size = 0.5 * (from.value + ends[0].value);
    for (int top = 0, samples = 0; top >= 0; ++samples) {
      const Node to = ends[top];
      const double step = to.temperature - from.temperature, share = step / span;
      const Node middle = at(face, from.temperature + 0.5 * step);
      if (fails(face, middle)) return;
      const double chord = 0.5 * (from.value + to.value);
      const double simpson = (chord + 2 * middle.value) / 3;
      const double hermite = chord + step * (from.slope - to.slope) / 12;
      // Both rules agree on a jump between flat parts. The slopes then fail to explain the rise.
      const double odd =
          to.value - from.value - step * (from.slope + 4 * middle.slope + to.slope) / 6;
      const double error = std::fabs(simpson - hermite) + 0.1 * std::fabs(odd);
      size = std::fmax(size, share * simpson);
      const bool coarse =
          (error > step_tolerance * simpson && share * error > whole_tolerance * size) ||
          std::fabs(step) > widest;
      if (coarse && top < deepest && samples < most_samples) {
        ends[++top] = middle;
      } else {
        mean += share * (error < simpson ? 0.8 * simpson + 0.2 * hermite : simpson);
        from = to;
        --top;
      }
    }
    result.mean(face) = mean;
  }
};

struct PreferFaceValues {
  Code code;
  VectorArray position;
  IndexArray owner, neighbour;
  Array temperature, weight;
  FaceProperty result;
  double time;

  KOKKOS_INLINE_FUNCTION void operator()(Index face) const {
    constexpr double gentle = 0.06, steep = 0.2;  // Relative changes across the face.
    const double mean = result.mean(face), near = result.at_owner(face);
    const double far = result.at_neighbour(face), w = weight(face);
    // A peak between the ends shows only in the mean.
    const double change = (std::fabs(far - near) + std::fabs(near + far - 2 * mean)) / mean;
    const double share = std::fmin((steep - change) / (steep - gentle), 1.0);
    if (!(share > 0)) return;
    const double from = temperature(owner(face)), span = temperature(neighbour(face)) - from;
    const Dual k =
        evaluate(code.data(), code.extent_int(0), {position.get(face), time, from + w * span});
    const double rise = k.slope * span;
    if (!(std::fabs(rise) + std::fabs(k.value - mean) < 2 * steep * mean)) return;
    result.mean(face) += share * (k.value - mean);
    result.at_owner(face) += share * (k.value - (1 - w) * rise - near);
    result.at_neighbour(face) += share * (k.value + w * rise - far);
  }
};

/// Walks along the step by the trapezoidal rule. It need not be accurate: the next step mends it.
struct ShortenStep {
  Code code;
  VectorArray position;
  Array before, temperature;
  double time, widest;

  KOKKOS_INLINE_FUNCTION double at(Index point, double share) const {
    const double t = before(point) + share * (temperature(point) - before(point));
    return evaluate(code.data(), code.extent_int(0), {position.get(point), time, t}).value;
  }

  KOKKOS_INLINE_FUNCTION void operator()(Index point) const {
    constexpr double close = 0.1;  // A relative change in the property that does no harm.
    const double wanted = at(point, 0);
    const double longest = widest / std::fabs(temperature(point) - before(point));
    if (!(wanted > 0) || (longest > 1 && std::fabs(at(point, 1) - wanted) <= close * wanted))
      return;
    double done = 0, gained = 0, last = wanted, stride = std::fmin(longest, 0.125);
    for (int samples = 0; samples < most_samples && done < 1; ++samples) {
      const double next = at(point, done + stride), gain = 0.5 * stride * (last + next);
      if (!(std::fabs(next - last) <= close * last || std::fabs(gain) <= 1e-3 * wanted)) {
        stride /= 2;
      } else if (!(next > 0)) {
        return;
      } else if (gained + gain >= wanted) {
        const double share = std::fmin(done + stride * (wanted - gained) / gain, 1.0);
        temperature(point) = before(point) + share * (temperature(point) - before(point));
        return;
      } else {
        done += stride;
        gained += gain;
        last = next;
        stride = std::fmin(1.5 * stride, std::fmin(longest + done / 64, 0.125));
      }
    }
  }
};

}  // namespace

void prefer_face_values(const Expression& expression, const Mesh& mesh, double time,
                        const Array& temperature, const Array& weight, const FaceProperty& result) {
  Kokkos::parallel_for(
      "prefer face values", Kokkos::RangePolicy<>(0, mesh.faces),
      PreferFaceValues{device_code(expression.program()), mesh.face_centre, mesh.owner,
                       mesh.neighbour, temperature, weight, result, time});
}

void shorten_steps(const Expression& expression, const Mesh& mesh, double time, const Array& before,
                   const Array& temperature) {
  Kokkos::parallel_for("shorten steps", Kokkos::RangePolicy<>(0, mesh.points()),
                       ShortenStep{device_code(expression.program()), mesh.centre, before,
                                   temperature, time, widest_step(mesh, before)});
}

void average_over_temperature(const Expression& expression, const Mesh& mesh, double time,
                              const Array& temperature, const FaceProperty& result) {
  Kokkos::parallel_for("mean over temperature", Kokkos::RangePolicy<>(0, mesh.faces),
                       MeanOverTemperature{device_code(expression.program()), mesh.face_centre,
                                           mesh.owner, mesh.neighbour, temperature, result, time,
                                           widest_step(mesh, temperature)});
}

}  // namespace heatseam::fv

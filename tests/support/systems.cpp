#include "support/systems.hpp"

#include <algorithm>
#include <cmath>

namespace heatseam::test {
namespace {

/// Face by face on the host, so that it shares nothing with multiply().
std::vector<double> product(const Mesh& mesh, const Matrix& matrix, const Array& x) {
  mesh.exchange(x);
  const auto owner = to_host(mesh.owner), neighbour = to_host(mesh.neighbour);
  const auto upper = to_host(matrix.upper), lower = to_host(matrix.lower), values = to_host(x);
  std::vector<double> y = to_host(matrix.diagonal);
  y.resize(mesh.points());
  for (Index c = 0; c < mesh.cells; ++c) y[c] *= values[c];
  for (Index f = 0; f < mesh.inner_faces; ++f) {
    y[owner[f]] += upper[f] * values[neighbour[f]];
    y[neighbour[f]] += lower[f] * values[owner[f]];
  }
  return y;
}

}  // namespace

Matrix discretise(const Mesh& mesh, const Equation& equation) {
  const auto owner = to_host(mesh.owner), neighbour = to_host(mesh.neighbour);
  const auto centre = to_host(mesh.centre), area = to_host(mesh.area);
  const auto face_centre = to_host(mesh.face_centre);
  const auto conductance = [&](Index f) {
    const Vec3 a = area[f], k = equation.anisotropy;
    return equation.conductivity(face_centre[f]) * dot(a, {k.x * a.x, k.y * a.y, k.z * a.z}) /
           dot(a, centre[neighbour[f]] - centre[owner[f]]);
  };
  std::vector<double> diagonal = to_host(mesh.volume);
  for (double& value : diagonal) value *= equation.mass;
  std::vector<double> upper(mesh.inner_faces), lower(mesh.inner_faces);
  for (Index f = 0; f < mesh.inner_faces; ++f) {
    const double flux = equation.velocity ? dot(equation.velocity(face_centre[f]), area[f]) : 0;
    upper[f] = std::min(flux, 0.0) - conductance(f);
    lower[f] = std::min(-flux, 0.0) - conductance(f);
    diagonal[owner[f]] -= upper[f];
    diagonal[neighbour[f]] -= lower[f];
  }
  for (const Patch& patch : mesh.patches) {
    const auto share = equation.boundaries.find(patch.name);
    for (Index f = patch.begin; share != equation.boundaries.end() && f < patch.end; ++f) {
      diagonal[owner[f]] += share->second(face_centre[f]) * conductance(f);
    }
  }
  diagonal.resize(mesh.cells);
  for (double& value : diagonal) value /= equation.relaxation;

  Matrix matrix(mesh, !equation.velocity);
  matrix.singular = equation.mass == 0 && equation.boundaries.empty() && equation.relaxation == 1;
  upload(diagonal, matrix.diagonal, 0);
  upload(upper, matrix.upper, 0);
  upload(lower, matrix.lower, 0);
  return matrix;
}

Array sample_field(const Mesh& mesh, double noise) {
  const auto centre = to_host(mesh.centre);
  std::vector<double> values(mesh.points());
  for (Index c = 0; c < mesh.cells; ++c) {
    const Vec3 p = centre[c];
    const auto id = static_cast<double>(mesh.cell_id[c]);
    values[c] = std::sin(3 * p.x + 1) * std::cos(4 * p.y + p.z) + noise * std::sin(id * id);
  }
  return to_device("sample", values);
}

Array image_of(const Mesh& mesh, const Matrix& matrix, const Array& x) {
  return to_device("image", product(mesh, matrix, x));
}

double relative_residual(const Mesh& mesh, const Matrix& matrix, const Array& b, const Array& x) {
  const std::vector<double> wanted = to_host(b), found = product(mesh, matrix, x);
  double residual = 0, whole = 0;
  for (Index c = 0; c < mesh.cells; ++c) {
    residual += (wanted[c] - found[c]) * (wanted[c] - found[c]);
    whole += wanted[c] * wanted[c];
  }
  return std::sqrt(mesh.communicator.sum(residual) / mesh.communicator.sum(whole));
}

}  // namespace heatseam::test

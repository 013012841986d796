#pragma once

#include <functional>
#include <map>
#include <string>

#include "heatseam/linear_solver.hpp"

namespace heatseam::test {

/// mass * u + div(velocity * u) - div(conductivity * grad u), with upwind convection.
struct Equation {
  using Field = std::function<double(Vec3)>;

  double mass = 0;
  Field conductivity = [](Vec3 /*point*/) { return 1.0; };
  Vec3 anisotropy{1, 1, 1};
  std::function<Vec3(Vec3)> velocity;
  /// For each boundary that is not insulated, its conductance as a share of a fixed value's.
  std::map<std::string, Field> boundaries;
  double relaxation = 1;  ///< The diagonal is divided by it.

  Equation& fix(const std::string& boundary, double share = 1) {
    boundaries[boundary] = [share](Vec3 /*point*/) { return share; };
    return *this;
  }
};

/// It is singular if there is no mass, boundary or relaxation.
Matrix discretise(const Mesh& mesh, const Equation& equation);

/// A smooth field plus noise, both the same on any number of ranks.
Array sample_field(const Mesh& mesh, double noise = 0.1);

/// A x, for which there is a solution even if A is singular.
Array image_of(const Mesh& mesh, const Matrix& matrix, const Array& x);

/// |b - A x| / |b|, with a product of its own.
double relative_residual(const Mesh& mesh, const Matrix& matrix, const Array& b, const Array& x);

}  // namespace heatseam::test

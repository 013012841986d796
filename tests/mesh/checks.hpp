#pragma once

#include <string>

#include "support/meshes.hpp"

namespace heatseam::test {

/// Expects everything that mesh.hpp and domain.hpp promise, and that the domain is the same as one
/// that a rank builds alone. Returns it.
Domain checked_domain(const std::string& yaml);

/// Over all ranks.
double volume_of(const Mesh& mesh);
double area_of(const Mesh& mesh, const std::string& patch);

/// The names of the patches, joined by spaces.
std::string patch_names(const Mesh& mesh);

/// The message with which a mesh is refused.
std::string mesh_error(const std::string& yaml);

/// The largest distance between the two sides of any pair of ports.
double widest_gap(const Domain& domain);

/// Checks a property on seeded cases. The ranks draw the same numbers.
void for_random(const std::function<void()>& property);
int draw(int low, int high);

}  // namespace heatseam::test

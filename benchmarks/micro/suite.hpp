#pragma once

#include <benchmark/benchmark.h>
#include <functional>
#include <memory>

#include "support/meshes.hpp"

namespace heatseam {

/// Each program defines it.
void register_benchmarks();

using MeshMaker = std::function<std::shared_ptr<const Mesh>()>;

/// Builds a mesh when a benchmark first needs it, and keeps it for the next.
inline MeshMaker lazy(const MeshMaker& make) {
  const auto made = std::make_shared<std::shared_ptr<const Mesh>>();
  return [=] { return *made ? *made : *made = make(); };
}

inline MeshMaker box(int nx, int ny, int nz = 0) {
  return lazy([=] { return test::box_mesh(nx, ny, nz); });
}

/// 20,000 of them.
inline MeshMaker triangles() {
  return lazy([] {
    return test::make_mesh(test::gmsh_yaml({{100, 100, 0}, test::Lattice::simplices, 0.2}));
  });
}

inline benchmark::Counter time_per(double items) {
  return {items, benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

}  // namespace heatseam

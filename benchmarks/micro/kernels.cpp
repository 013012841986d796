// The hot kernels, each beside the memory bandwidth that a triad reaches in the same run.
//
// A kernel's traffic counts each array that it needs once, as the triad's does. `share` is that
// traffic's rate over the triad's: above 1, the arrays stayed in the cache.
#include <algorithm>
#include <ctime>

#include "fv/gradient.hpp"
#include "heatseam/fv/transport.hpp"
#include "suite.hpp"
#include "support/settings.hpp"
#include "support/systems.hpp"

namespace heatseam {
namespace {

double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// In bytes a second: the best of ten passes of a = b + 3 c over 768 MB (McCalpin's STREAM).
double measure_bandwidth() {
  constexpr Index size = 32'000'000;
  const Array a("a", size), b("b", size), c("c", size);
  double shortest = HUGE_VAL;
  for (int pass = 0; pass < 10; ++pass) {
    const double start = cpu_seconds();
    fv::for_each(
        "triad", 0, size, KOKKOS_LAMBDA(Index i) { a(i) = b(i) + 3 * c(i); });
    Kokkos::fence();
    shortest = std::min(shortest, cpu_seconds() - start);
  }
  return 3.0 * sizeof(double) * size / shortest;
}

/// What the kernels work on.
struct Fields {
  const Mesh& mesh;
  fv::Transport transport{mesh, fv::Convection::blended};
  fv::Gradient gradient{fv::Stencil::of(mesh), {}};
  fv::Transported field{test::sample_field(mesh), {"gradient", mesh.points(), mesh.dimension}};
  fv::Carrier carrier{mesh.area.x, 1};
  Array result{"result", static_cast<std::size_t>(mesh.points())};
  Matrix matrix = transport.make_matrix(false);
  std::unique_ptr<LinearSolver> solver{};

  /// For an implicit step of diffusion in which the mass term dominates.
  void prepare(const std::string& name) {
    matrix = transport.make_matrix(true);
    transport.set_diffusivity(3e-6);
    transport.assemble({mesh.volume, nullptr, {}, {}}, matrix);
    solver = test::registry().find<LinearSolver>(name)({mesh, test::registry()});
    solver->prepare(matrix);
  }
};

/// Doubles moved for each cell and each face.
struct Traffic {
  double per_cell, per_face;
};

struct Kernel {
  std::string name;
  std::function<Traffic(int dimension)> cartesian, general;  ///< With no `general`, boxes only.
  std::function<int(Fields&)> run;  ///< Returns how many times it moved that traffic.
  std::function<void(Fields&)> set_up = [](Fields& /*fields*/) {};
};

/// A general mesh's cells also read their sides: an index for each cell, and six for each face.
Traffic with_sides(double per_cell, double per_face) { return {per_cell + 0.5, per_face + 3}; }

std::vector<Kernel> kernels() {
  return {
      {"diffusion",
       [](int) {
         return Traffic{2, 1};
       },
       [](int d) { return with_sides(2 + d, 2 + d); },
       [](Fields& f) { return f.transport.diffuse(f.field, f.result, f.result), 1; }},
      {"central_convection",
       [](int) {
         return Traffic{2, 2};
       },
       [](int d) { return with_sides(2 + d, 2 + d); },
       [](Fields& f) { return f.transport.convect(f.carrier, true, f.field, f.result), 1; }},
      {"blended_convection",
       [](int d) {
         return Traffic{2.0 + 2 * d, 3};
       },
       [](int d) { return with_sides(2 + 2 * d, 3 + d); },
       [](Fields& f) { return f.transport.convect(f.carrier, false, f.field, f.result), 1; }},
      // A coefficient for each side, or on a general mesh a vector, which then has a second pass.
      {"gradient",
       [](int d) {
         return Traffic{1.0 + d, 2};
       },
       [](int d) {
         return Traffic{2.0 + 3 * d, 2.0 + 2 * d};
       },
       [](Fields& f) { return f.gradient.of_points(f.field.value, f.field.gradient), 1; }},
      {"assembly",
       [](int) {
         return Traffic{1, 5};
       },
       [](int) { return with_sides(1, 5); },
       [](Fields& f) {
         return f.transport.assemble({{}, &f.carrier, {}, {}}, f.matrix), 1;
       }},
      {"matrix_product",
       [](int) {
         return Traffic{3, 2};
       },
       [](int) { return with_sides(3, 2); },
       [](Fields& f) { return multiply(f.mesh, f.matrix, f.field.value, f.result), 1; }},
      // Two sweeps. An entry is a float, with an index unless it is next to the diagonal.
      {"dilu_sweeps",
       [](int) {
         return Traffic{6, 2};
       },
       [](int) {
         return Traffic{7, 2};
       },
       [](Fields& f) { return f.solver->precondition(f.field.value, f.result), 1; },
       [](Fields& f) { f.prepare("dilu"); }},
      {"chebyshev_steps",
       [](int) {
         return Traffic{3, 0};
       },
       nullptr, [](Fields& f) { return f.solver->solve(f.field.value, f.result, 1e-4).iterations; },
       [](Fields& f) { f.prepare("separable"); }},
  };
}

void measure(benchmark::State& state, const Kernel& kernel, const MeshMaker& make_mesh) {
  static const double bandwidth = measure_bandwidth();
  const auto mesh = make_mesh();
  Fields fields{*mesh};
  fields.transport.set_diffusivity(1e-3);
  kernel.set_up(fields);
  const int passes = kernel.run(fields);

  const double start = cpu_seconds();
  for ([[maybe_unused]] auto repeat : state) {
    kernel.run(fields);
    Kokkos::fence();
  }
  const double seconds = (cpu_seconds() - start) / static_cast<double>(state.iterations());
  const Traffic traffic = (mesh->cartesian ? kernel.cartesian : kernel.general)(mesh->dimension);
  const double bytes =
      8.0 * passes * (traffic.per_cell * mesh->cells + traffic.per_face * mesh->faces);
  state.counters["per_cell"] = time_per(mesh->cells);
  state.counters["share"] = bytes / seconds / bandwidth;
  state.counters["triad_GB/s"] = bandwidth / 1e9;
}

}  // namespace

void register_benchmarks() {
  const std::vector<std::pair<std::string, MeshMaker>> meshes{
      {"120x120", box(120, 120)}, {"triangles", triangles()}, {"128x128x128", box(128, 128, 128)}};
  for (const auto& [label, mesh] : meshes) {
    for (const Kernel& kernel : kernels()) {
      if (label == "triangles" && !kernel.general) continue;
      benchmark::RegisterBenchmark(("kernel/" + label + "/" + kernel.name).c_str(), measure, kernel,
                                   mesh)
          ->Unit(benchmark::kMicrosecond);
    }
  }
}

}  // namespace heatseam

#include "sparse/direct_solver.hpp"
#include "sparse/factors.hpp"

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::sparse::DirectSolver<heatseam::sparse::Factors>>(
      "multifrontal",
      "Sparse Cholesky or LU factorisation on the first rank, for 2D or small 3D regions.");
}

#include <cstdlib>
#include <gtest/gtest.h>

#include "heatseam/array.hpp"

int main(int argc, char** argv) {
  setenv("RC_PARAMS", "seed=1", 0);  // Property tests repeat unless the caller picks a seed.
  testing::InitGoogleTest(&argc, argv);
  heatseam::start_kokkos();
  return RUN_ALL_TESTS();
}

cmake_minimum_required(VERSION 3.22)
project(heatseam VERSION 0.1.0 LANGUAGES C CXX)

option(HEATSEAM_BUILD_TESTS "Build the tests" ON)
option(HEATSEAM_BUILD_BENCHMARKS "Build the Google Benchmark programs" ON)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(HeatseamDependencies)
include(HeatseamCompiler)
include(HeatseamPlugin)

# The build tree has the shape of an installation, so that plugins are found the same way in both.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
# An installation can be moved: the command and the plugins find libheatseam relative to themselves.
set(CMAKE_INSTALL_RPATH $ORIGIN/../lib)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

add_subdirectory(framework)
add_subdirectory(plugins)
add_subdirectory(apps)
if(HEATSEAM_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(HEATSEAM_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
include(HeatseamInstall)

cmake_minimum_required(VERSION 3.22)
project(my_coupler LANGUAGES C CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo)
endif()

find_package(heatseam REQUIRED)

# Makes my_coupler.so, which case.yaml loads.
heatseam_add_plugin(my_coupler my_coupler.cpp)

# ctest runs the conformance suite, on one rank and on two.
enable_testing()
heatseam_add_conformance_test(my-coupler PLUGIN my_coupler)

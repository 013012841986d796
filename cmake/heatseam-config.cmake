# find_package(heatseam) gives the library heatseam::heatseam, the command heatseam::command and
# the functions heatseam_add_plugin() and heatseam_add_conformance_test().
include(${CMAKE_CURRENT_LIST_DIR}/heatseam-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/HeatseamPlugin.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/HeatseamConformance.cmake)

# find_package(heatseam) gives the library heatseam::heatseam, the command heatseam::command and
# the function heatseam_add_plugin().
include(${CMAKE_CURRENT_LIST_DIR}/heatseam-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/HeatseamPlugin.cmake)

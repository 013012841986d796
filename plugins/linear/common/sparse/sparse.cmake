# What the sparse solvers share. Each links only the parts that it calls.
include_guard(GLOBAL)
find_path(AMD_INCLUDE_DIR amd.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(AMD_LIBRARY amd REQUIRED)

file(GLOB sparse_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.cpp)
add_library(linear_sparse STATIC ${sparse_sources})
target_include_directories(linear_sparse PUBLIC ${CMAKE_CURRENT_LIST_DIR}/..)
target_include_directories(linear_sparse SYSTEM PRIVATE ${AMD_INCLUDE_DIR})
target_link_libraries(linear_sparse PUBLIC heatseam::heatseam PRIVATE ${AMD_LIBRARY})

# What the Trilinos solvers share.
include_guard(GLOBAL)
include(${CMAKE_CURRENT_LIST_DIR}/../sparse/sparse.cmake)

file(GLOB tpetra_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.cpp)
add_library(linear_tpetra STATIC ${tpetra_sources})
target_link_libraries(linear_tpetra PUBLIC linear_sparse heatseam_trilinos)

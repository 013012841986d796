# One program, bench_NAME, for each source. They make their meshes and matrices as the tests do.
if(NOT TARGET test_support)
  return()
endif()
find_package(benchmark REQUIRED)

add_library(bench_main OBJECT main.cpp)
target_include_directories(bench_main PUBLIC ${PROJECT_SOURCE_DIR}/tests)
# Linked only, since the tests' support would also bring their -O0.
target_link_libraries(bench_main
  PUBLIC heatseam_internal benchmark::benchmark INTERFACE $<LINK_ONLY:test_support>)

add_custom_target(microbenchmarks)
add_dependencies(microbenchmarks plugins)
foreach(name kernels linear_solvers couplers)
  add_executable(bench_${name} ${name}.cpp)
  target_link_libraries(bench_${name} PRIVATE bench_main)
  set_target_properties(bench_${name} PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_dependencies(microbenchmarks bench_${name})
endforeach()

find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_library(UMFPACK_LIBRARY umfpack REQUIRED)
target_sources(bench_linear_solvers PRIVATE suitesparse.cpp)
target_include_directories(bench_linear_solvers SYSTEM PRIVATE ${AMD_INCLUDE_DIR})
target_link_libraries(bench_linear_solvers PRIVATE linear_sparse ${CHOLMOD_LIBRARY} ${UMFPACK_LIBRARY})

# Each source is one program, bench_NAME. They make their meshes and matrices as the tests do.
if(NOT TARGET test_support)
  return()
endif()
find_package(benchmark REQUIRED)

add_custom_target(microbenchmarks)
foreach(name linear_solvers)
  add_executable(bench_${name} ${name}.cpp)
  target_link_libraries(bench_${name} PRIVATE test_support benchmark::benchmark)
  set_target_properties(bench_${name} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_dependencies(microbenchmarks bench_${name})
endforeach()
add_dependencies(microbenchmarks plugins)

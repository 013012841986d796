file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(heatseam SHARED ${sources})
add_library(heatseam::heatseam ALIAS heatseam)
target_include_directories(heatseam
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>
  PRIVATE src)
target_compile_features(heatseam PUBLIC cxx_std_17)
# The loops of heatseam/fv/loops.hpp vectorise only with this. In this tree everything has it.
target_compile_options(heatseam INTERFACE
  $<INSTALL_INTERFACE:$<$<COMPILE_LANGUAGE:CXX>:-fopenmp-simd>>)
# A program that loads a sanitized library must be linked with the sanitizers too.
target_link_options(heatseam PUBLIC ${sanitizers})
target_link_libraries(heatseam
  PUBLIC heatseam_kokkos
  PRIVATE MPI::MPI_CXX Boost::filesystem fmt::fmt muparser::muparser nlohmann_json::nlohmann_json
          yaml-cpp ${CMAKE_DL_LIBS})
install(TARGETS heatseam heatseam_kokkos EXPORT heatseam DESTINATION lib)
install(DIRECTORY include/heatseam DESTINATION include)

# The command line, the tests and the benchmarks also see the private headers. Plugins do not.
add_library(heatseam_internal INTERFACE)
target_include_directories(heatseam_internal INTERFACE src)
target_link_libraries(heatseam_internal INTERFACE heatseam fmt::fmt nlohmann_json::nlohmann_json)

# A folder that needs more than the above says so in its own build.cmake.
file(GLOB extras CONFIGURE_DEPENDS src/*/build.cmake)
foreach(extra IN LISTS extras)
  include(${extra})
endforeach()

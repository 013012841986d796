set(MPI_CXX_SKIP_MPICXX ON CACHE BOOL "")
find_package(MPI REQUIRED COMPONENTS C CXX)
find_package(Trilinos REQUIRED)
find_package(Boost REQUIRED COMPONENTS filesystem program_options)
find_package(fmt REQUIRED)
find_package(muparser REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(yaml-cpp REQUIRED)

# Kokkos alone, since the rest of Trilinos takes long to load.
add_library(heatseam_kokkos INTERFACE)
target_include_directories(heatseam_kokkos SYSTEM INTERFACE ${Trilinos_INCLUDE_DIRS})
find_library(KOKKOS_CORE_LIBRARY NAMES trilinos_kokkoscore kokkoscore
             HINTS ${Trilinos_LIBRARY_DIRS} REQUIRED)
target_link_libraries(heatseam_kokkos INTERFACE ${KOKKOS_CORE_LIBRARY})

add_library(heatseam_trilinos INTERFACE)
target_link_libraries(heatseam_trilinos INTERFACE heatseam_kokkos ${Trilinos_LIBRARIES} MPI::MPI_CXX)

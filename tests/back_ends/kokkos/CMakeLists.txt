# Two Kokkos packages for tests, made of Debian's Serial one, whose headers hold the OpenMP loops
# too. threads/ turns those on. device/ also makes Heatseam take a GPU's code paths.
cmake_minimum_required(VERSION 3.21)
project(kokkos_for_tests CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-O2 -Wall -Wextra -Wpedantic -Werror)

find_path(headers Kokkos_Core.hpp PATH_SUFFIXES trilinos REQUIRED)
find_library(core trilinos_kokkoscore REQUIRED)

set(overlay ${PROJECT_BINARY_DIR}/include)
function(extend header line)
  file(CONFIGURE OUTPUT ${overlay}/${header} CONTENT "#include_next <${header}>\n${line}\n")
endfunction()
extend(KokkosCore_config.h "#define KOKKOS_ENABLE_OPENMP")
extend(KokkosCore_Config_FwdBackend.hpp "#include <fwd/Kokkos_Fwd_OPENMP.hpp>")
extend(KokkosCore_Config_DeclareBackend.hpp "#include <decl/Kokkos_Declare_OPENMP.hpp>")

foreach(library IN ITEMS openmp separate_memory)
  add_library(${library} SHARED ${library}.cpp)
  target_include_directories(${library} SYSTEM PRIVATE ${overlay} ${headers})
  target_compile_options(${library} PRIVATE -fopenmp)
  target_link_libraries(${library} PRIVATE ${core} -fopenmp)
endforeach()
target_link_libraries(separate_memory PRIVATE openmp)

set(definitions "")
configure_file(KokkosConfig.cmake.in threads/KokkosConfig.cmake @ONLY)
set(definitions HEATSEAM_DEVICE_PATHS)
configure_file(KokkosConfig.cmake.in device/KokkosConfig.cmake @ONLY)

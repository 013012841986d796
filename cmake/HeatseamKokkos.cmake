# Finds Kokkos, within a Trilinos or alone. It gives the target heatseam_kokkos, and
# heatseam_trilinos if there is a Trilinos. If not, plugins_left_out lists the folders that need one.

option(HEATSEAM_TRILINOS "Look for Trilinos, and build the plugins that need it" ON)

# What the user has named comes before what the system has, since Debian's Trilinos would
# otherwise hide any Kokkos that was built apart.
set(named_only NO_CMAKE_SYSTEM_PATH NO_SYSTEM_ENVIRONMENT_PATH NO_CMAKE_PACKAGE_REGISTRY)
foreach(places IN ITEMS "${named_only}" "")
  foreach(package IN ITEMS Trilinos Kokkos)
    if(NOT Trilinos_FOUND AND NOT Kokkos_FOUND AND (HEATSEAM_TRILINOS OR package STREQUAL Kokkos))
      find_package(${package} QUIET CONFIG ${places})
    endif()
  endforeach()
  foreach(package IN ITEMS Trilinos Kokkos)
    if(NOT Trilinos_FOUND AND NOT Kokkos_FOUND AND ${package}_ROOT)
      message(FATAL_ERROR "${package}_ROOT is ${${package}_ROOT}, but no ${package}Config.cmake was "
                          "found under it. Name the folder that ${package} was installed to")
    endif()
  endforeach()
endforeach()
if(NOT Trilinos_FOUND AND NOT Kokkos_FOUND)
  message(FATAL_ERROR "Heatseam needs Trilinos or Kokkos. Set Trilinos_ROOT or Kokkos_ROOT")
endif()

if(Trilinos_FOUND)
  set(lacking Tpetra Belos Ifpack2 Amesos2 MueLu Zoltan2)
  list(REMOVE_ITEM lacking ${Trilinos_PACKAGE_LIST})
  if(lacking)
    list(JOIN lacking ", " lacking)
    message(FATAL_ERROR "The Trilinos in ${Trilinos_DIR} lacks ${lacking}. Enable what it lacks, "
                        "or set HEATSEAM_TRILINOS=OFF to use its Kokkos alone")
  endif()
  if(NOT TARGET Kokkos::kokkos)
    find_package(Kokkos REQUIRED CONFIG HINTS ${Trilinos_DIR}/..)
  endif()
elseif(Kokkos_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "The Kokkos in ${Kokkos_DIR} is ${Kokkos_VERSION}. Heatseam needs 3.4 or later")
endif()

add_library(heatseam_kokkos INTERFACE)
if(Kokkos_LIBRARY_DIRS AND Kokkos_INCLUDE_DIRS)
  # Within Trilinos 13, Kokkos::kokkos has the right flags, but bare names for its libraries, and
  # on Debian a folder of headers that does not exist.
  find_library(kokkos_core NAMES trilinos_kokkoscore kokkoscore PATHS ${Kokkos_LIBRARY_DIRS}
               NO_DEFAULT_PATH NO_CACHE REQUIRED)
  get_target_property(flags Kokkos::kokkos INTERFACE_LINK_LIBRARIES)
  list(FILTER flags EXCLUDE REGEX "kokkos(core|containers|algorithms)$")
  target_link_libraries(heatseam_kokkos INTERFACE ${kokkos_core} ${flags})
  target_include_directories(heatseam_kokkos SYSTEM INTERFACE ${Kokkos_INCLUDE_DIRS})
  foreach(property IN ITEMS COMPILE_OPTIONS COMPILE_DEFINITIONS COMPILE_FEATURES LINK_OPTIONS)
    get_target_property(values Kokkos::kokkos INTERFACE_${property})
    if(values)
      set_property(TARGET heatseam_kokkos APPEND PROPERTY INTERFACE_${property} ${values})
    endif()
  endforeach()
  set(kokkos_package "")
else()
  target_link_libraries(heatseam_kokkos INTERFACE Kokkos::kokkos)
  set(kokkos_core "")
  if(TARGET Kokkos::kokkoscore)
    get_target_property(kokkos_core Kokkos::kokkoscore LOCATION)
  endif()
  # The installed package finds the same one, which brings the back end's flags and compiler.
  set(kokkos_package ${Kokkos_DIR})
  if(Trilinos_FOUND AND EXISTS ${Trilinos_DIR}/../Kokkos/KokkosConfig.cmake)
    cmake_path(SET kokkos_package NORMALIZE ${Trilinos_DIR}/../Kokkos)
  endif()
endif()
if(kokkos_core MATCHES "\\.a$")
  message(FATAL_ERROR "${kokkos_core} is a static library, so each plugin would have a Kokkos of "
                      "its own. Build it with BUILD_SHARED_LIBS=ON")
endif()

if(Trilinos_FOUND)
  add_library(heatseam_trilinos INTERFACE)
  target_link_libraries(heatseam_trilinos INTERFACE heatseam_kokkos ${Trilinos_LIBRARIES} MPI::MPI_CXX)
  # Trilinos 13 has no targets that carry these.
  target_include_directories(heatseam_trilinos SYSTEM INTERFACE
                             ${Trilinos_INCLUDE_DIRS} ${Trilinos_TPL_INCLUDE_DIRS})
  target_link_directories(heatseam_trilinos INTERFACE ${Trilinos_LIBRARY_DIRS})
  message(STATUS "Using Trilinos ${Trilinos_VERSION} and its Kokkos, from ${Trilinos_DIR}")
  set(plugins_left_out "")
else()
  set(plugins_left_out linear/direct linear/krylov linear/multigrid linear/trilinos partitioner/zoltan2)
  message(STATUS "Using Kokkos ${Kokkos_VERSION} from ${Kokkos_DIR}. "
                 "The plugins that need Trilinos are left out")
endif()

# Language, warnings and optimisation, for everything built in this tree.

option(HEATSEAM_WERROR "Treat warnings as errors" ON)
option(HEATSEAM_AVX2 "Use AVX2 and FMA if this machine has them" ON)
option(HEATSEAM_SANITIZE "Check memory use and undefined behaviour at run time" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
if(CMAKE_CXX_FLAGS_RELEASE STREQUAL "-O3 -DNDEBUG")
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
endif()

# Kokkos 5 needs C++20, in which the headers of Debian's MueLu do not compile.
if(NOT CMAKE_CXX_STANDARD)
  set(CMAKE_CXX_STANDARD 17)
  if(Kokkos_CXX_STANDARD GREATER 17)
    set(CMAKE_CXX_STANDARD ${Kokkos_CXX_STANDARD})
  endif()
endif()
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if("CUDA" IN_LIST Kokkos_DEVICES OR "HIP" IN_LIST Kokkos_DEVICES OR "SYCL" IN_LIST Kokkos_DEVICES)
  set(for_gpu ON)
else()
  # What nvcc hands to the host's compiler would not pass these.
  add_compile_options(-Wall -Wextra -Wpedantic $<$<BOOL:${HEATSEAM_WERROR}>:-Werror>)
endif()
# These let kernels vectorise without changing any value. Not-a-number must survive: it is how
# divergence shows.
add_compile_options(-fopenmp-simd -fno-math-errno -fno-trapping-math -fno-semantic-interposition)

if(HEATSEAM_AVX2 AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64" AND EXISTS /proc/cpuinfo)
  file(STRINGS /proc/cpuinfo cpu_flags REGEX "^flags.* fma .* avx2 " LIMIT_COUNT 1)
  if(cpu_flags)
    add_compile_options(-mavx2 -mfma)
    set(uses_avx2 ON)
  endif()
endif()

if(HEATSEAM_SANITIZE)
  set(sanitizers -fsanitize=address,undefined)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1 -fno-omit-frame-pointer")
  # GCC warns of faults that are not there in the code that the sanitizers add.
  add_compile_options(${sanitizers} -fno-sanitize-recover=all -Wno-error)
endif()

# For a GPU, Kokkos has a launcher of its own, which passes over a command that starts with another.
find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER AND NOT for_gpu)
  set(CMAKE_CXX_COMPILER_LAUNCHER
      "${CMAKE_COMMAND}" -E env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}" CCACHE_NOHASHDIR=1 "${CCACHE}")
endif()

# A library that is linked but unused would still cost its loading time at every start.
add_link_options(-Wl,--as-needed)

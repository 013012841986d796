find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC heatseam_internal GTest::gtest GTest::gmock rapidcheck)
# Tests compile faster unoptimised, and the time that counts is spent in the libraries.
target_compile_options(test_support PUBLIC -O0)

# Each folder with *_test.cpp files is one program, test_FOLDER. Suites whose names start with
# Parallel also run on 2 and 3 ranks. A folder's build.cmake adds what else ${program} needs.
file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(TRANSFORM files REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  string(REPLACE "/" "_" program "test_${folder}")
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${program} ${sources})
  target_link_libraries(${program} PRIVATE test_support)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_dependencies(${program} plugins)
  add_test(NAME ${program} COMMAND ${program})
  foreach(ranks 2 3)
    add_test(NAME ${program}_on_${ranks}_ranks
             COMMAND ${MPIEXEC_EXECUTABLE} --oversubscribe -n ${ranks} $<TARGET_FILE:${program}>
                     --gtest_filter=*Parallel*)
    set_tests_properties(${program}_on_${ranks}_ranks PROPERTIES PROCESSORS 2 ENVIRONMENT
      "OMPI_ALLOW_RUN_AS_ROOT=1;OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1;OMPI_MCA_mpi_yield_when_idle=1")
  endforeach()
  include(${CMAKE_CURRENT_SOURCE_DIR}/${folder}/build.cmake OPTIONAL)
endforeach()

target_link_libraries(${program} PRIVATE muparser::muparser)

# tests/fuzz/run builds the fuzzer with Clang. This keeps its source compiling in between.
add_library(fuzz_case OBJECT ${PROJECT_SOURCE_DIR}/tests/fuzz/case.cpp)
target_link_libraries(fuzz_case PRIVATE heatseam_internal)
target_compile_options(fuzz_case PRIVATE -O0)

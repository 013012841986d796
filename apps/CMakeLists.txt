file(GLOB sources CONFIGURE_DEPENDS heatseam/*.cpp)
add_executable(heatseam_command ${sources})
set_target_properties(heatseam_command PROPERTIES OUTPUT_NAME heatseam EXPORT_NAME command)
target_link_libraries(heatseam_command PRIVATE heatseam_internal Boost::program_options)
set_property(SOURCE heatseam/launch.cpp APPEND PROPERTY COMPILE_DEFINITIONS
             HEATSEAM_MPIEXEC="${MPIEXEC_EXECUTABLE}")
add_dependencies(heatseam_command plugins)
install(TARGETS heatseam_command EXPORT heatseam DESTINATION bin)

add_subdirectory(conformance)
# So that whoever has built the command can install.
add_dependencies(heatseam_command heatseam_conformance)

file(GLOB_RECURSE shared CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} examples/* templates/*)
list(FILTER shared EXCLUDE REGEX "results[^/]*/")
foreach(file IN LISTS shared)
  configure_file(${file} ${PROJECT_BINARY_DIR}/share/heatseam/${file} COPYONLY)
  cmake_path(GET file PARENT_PATH folder)
  install(FILES ${file} DESTINATION share/heatseam/${folder})
endforeach()

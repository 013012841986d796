# Each folder KIND/NAME is one library, lib/heatseam/plugins/KIND/NAME.so, made of its .cpp files.
# A folder's build.cmake adds what else the target ${plugin} needs.
add_custom_target(plugins)
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*)
list(REMOVE_ITEM folders "" ${plugins_left_out})

foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    continue()
  endif()
  cmake_path(GET folder PARENT_PATH kind)
  cmake_path(GET folder FILENAME name)
  set(plugin ${kind}_${name})
  heatseam_add_plugin(${plugin} ${sources})
  target_link_libraries(${plugin} PRIVATE fmt::fmt)
  target_compile_definitions(${plugin} PRIVATE HEATSEAM_WITH_TRILINOS=$<TARGET_EXISTS:heatseam_trilinos>)
  set_target_properties(${plugin} PROPERTIES OUTPUT_NAME ${name}
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/heatseam/plugins/${kind}
    INSTALL_RPATH $ORIGIN/../../..)
  install(TARGETS ${plugin} DESTINATION lib/heatseam/plugins/${kind})
  add_dependencies(plugins ${plugin})
  include(${CMAKE_CURRENT_SOURCE_DIR}/${folder}/build.cmake OPTIONAL)
endforeach()

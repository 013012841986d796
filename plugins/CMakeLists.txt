# Each folder KIND/NAME is one library, lib/heatseam/plugins/KIND/NAME.so, made of its .cpp files.
# A folder's build.cmake adds what else the target ${plugin} needs.
add_custom_target(plugins)
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*)

# Without Trilinos, the catalogue knows these by name alone, so that it can say why they are absent.
set(left_out "")
if(NOT TARGET heatseam_trilinos)
  set(left_out linear/direct linear/krylov linear/multigrid linear/trilinos partitioner/zoltan2)
  list(REMOVE_ITEM folders ${left_out})
endif()
list(JOIN left_out " " left_out)
set_property(SOURCE ${PROJECT_SOURCE_DIR}/framework/src/plugin/catalogue.cpp TARGET_DIRECTORY heatseam
             APPEND PROPERTY COMPILE_DEFINITIONS HEATSEAM_LEFT_OUT="${left_out}")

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

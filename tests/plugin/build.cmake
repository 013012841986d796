foreach(library outside future)
  heatseam_add_plugin(test_library_${library} ${CMAKE_CURRENT_LIST_DIR}/libraries/${library}.cpp)
  set_target_properties(test_library_${library} PROPERTIES OUTPUT_NAME ${library}
    LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/libraries)
  add_dependencies(${program} test_library_${library})
endforeach()
add_dependencies(${program} heatseam_command)

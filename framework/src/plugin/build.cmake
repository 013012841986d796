set_source_files_properties(${CMAKE_CURRENT_LIST_DIR}/catalogue.cpp PROPERTIES
  COMPILE_DEFINITIONS HEATSEAM_VERSION="${PROJECT_VERSION}")

# The catalogue knows these by name alone, so that it can say why they are absent.
list(JOIN plugins_left_out " " left_out)
set_property(SOURCE ${CMAKE_CURRENT_LIST_DIR}/catalogue.cpp APPEND PROPERTY
             COMPILE_DEFINITIONS HEATSEAM_LEFT_OUT="${left_out}")

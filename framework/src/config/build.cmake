# Renews the two documents that are generated from the declared keys.
set(bare_command ${CMAKE_COMMAND} -E env --unset=HEATSEAM_PLUGIN_PATH $<TARGET_FILE:heatseam_command>)
add_custom_target(reference
  COMMAND ${bare_command} reference > docs/reference.md
  COMMAND ${bare_command} schema > docs/case.schema.json
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
add_dependencies(reference heatseam_command)

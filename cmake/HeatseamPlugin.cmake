# heatseam_add_plugin(NAME SOURCE...) builds NAME.so, which a case loads under `plugins`.
function(heatseam_add_plugin name)
  add_library(${name} MODULE ${ARGN})
  target_link_libraries(${name} PRIVATE heatseam::heatseam)
  set_target_properties(${name} PROPERTIES PREFIX "")
  # A View or a std::function that outlived its library would crash.
  target_link_options(${name} PRIVATE -Wl,-z,nodelete)
endfunction()

target_link_libraries(${plugin} PRIVATE heatseam_trilinos)
if(HEATSEAM_SANITIZE)
  # Zoltan2's header copies no bytes from a null pointer on a rank that has no cells.
  target_compile_options(${plugin} PRIVATE -fno-sanitize=nonnull-attribute)
endif()

target_link_libraries(${plugin} PRIVATE heatseam_trilinos)
# Zoltan2's headers include those of every method that Trilinos was built with.
target_include_directories(${plugin} SYSTEM PRIVATE ${Trilinos_TPL_INCLUDE_DIRS})
if(HEATSEAM_SANITIZE)
  # Zoltan2's header copies no bytes from a null pointer on a rank that has no cells.
  target_compile_options(${plugin} PRIVATE -fno-sanitize=nonnull-attribute)
endif()

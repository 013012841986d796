target_link_libraries(${plugin} PRIVATE heatseam_trilinos)
# Zoltan2's headers include those of every method that Trilinos was built with.
target_include_directories(${plugin} SYSTEM PRIVATE ${Trilinos_TPL_INCLUDE_DIRS})

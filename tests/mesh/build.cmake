# Gmsh itself writes the formats that the plugin must read.
target_link_libraries(${program} PRIVATE ${GMSH_LIBRARY})
target_include_directories(${program} SYSTEM PRIVATE ${GMSH_INCLUDE_DIR})

find_library(GMSH_LIBRARY gmsh REQUIRED)
find_path(GMSH_INCLUDE_DIR gmsh.h REQUIRED)
target_include_directories(${plugin} SYSTEM PRIVATE ${GMSH_INCLUDE_DIR})
target_link_libraries(${plugin} PRIVATE ${GMSH_LIBRARY})

# Gmsh itself writes the formats that the plugin must read.
target_link_libraries(${program} PRIVATE ${GMSH_LIBRARY})
target_include_directories(${program} SYSTEM PRIVATE ${GMSH_INCLUDE_DIR})

# Files that are not ours to distribute. Their tests skip if the folder is absent.
set_property(SOURCE mesh/conduction_test.cpp APPEND PROPERTY
             COMPILE_DEFINITIONS OTHERS_MESHES="${PROJECT_SOURCE_DIR}/../shared/meshes")

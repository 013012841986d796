# HDF5 is linked to a module of its own, which contents.cpp loads on demand.
find_package(HDF5 REQUIRED COMPONENTS C)
add_library(heatseam_hdf5 MODULE hdf5/contents.cpp)
target_include_directories(heatseam_hdf5 PRIVATE src)
target_link_libraries(heatseam_hdf5 PRIVATE HDF5::HDF5 MPI::MPI_CXX)
set_target_properties(heatseam_hdf5 PROPERTIES PREFIX "" OUTPUT_NAME hdf5
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/heatseam)
add_dependencies(heatseam heatseam_hdf5)
install(TARGETS heatseam_hdf5 LIBRARY DESTINATION lib/heatseam)

# HDF5's own library tells released_test.cpp what a file holds.
find_package(HDF5 REQUIRED COMPONENTS C)
target_link_libraries(${program} PRIVATE HDF5::HDF5 MPI::MPI_CXX)
set_property(SOURCE checkpoint/released_test.cpp APPEND PROPERTY
             COMPILE_DEFINITIONS RELEASED="${CMAKE_CURRENT_LIST_DIR}/released")

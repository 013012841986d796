include(${CMAKE_CURRENT_LIST_DIR}/../common/tpetra/tpetra.cmake)
target_link_libraries(${plugin} PRIVATE linear_tpetra)

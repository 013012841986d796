include(${CMAKE_CURRENT_LIST_DIR}/../common/sparse/sparse.cmake)
target_link_libraries(${plugin} PRIVATE linear_sparse)

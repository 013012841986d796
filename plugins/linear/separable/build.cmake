find_package(LAPACK REQUIRED)
target_link_libraries(${plugin} PRIVATE LAPACK::LAPACK)
target_include_directories(${plugin} PRIVATE ${CMAKE_CURRENT_LIST_DIR}/../common)

find_package(LAPACK REQUIRED)
target_link_libraries(${plugin} PRIVATE LAPACK::LAPACK)

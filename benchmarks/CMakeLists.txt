add_library(kernel_profile MODULE kernel_profile.cpp)
add_subdirectory(micro)

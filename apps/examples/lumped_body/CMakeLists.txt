cmake_minimum_required(VERSION 3.22)
project(lumped_body LANGUAGES C CXX)

find_package(heatseam REQUIRED)

# Makes lumped_body.so, which case.yaml loads.
heatseam_add_plugin(lumped_body lumped_body.cpp)

cmake_minimum_required(VERSION 3.22)
project(embedding LANGUAGES C CXX)

find_package(heatseam REQUIRED)
find_package(nlohmann_json REQUIRED)

add_executable(time_to_reach time_to_reach.cpp)
target_link_libraries(time_to_reach PRIVATE heatseam::heatseam nlohmann_json::nlohmann_json)

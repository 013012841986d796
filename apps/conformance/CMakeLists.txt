add_executable(heatseam_conformance main.cpp checks.cpp trial.cpp)
add_executable(heatseam::conformance ALIAS heatseam_conformance)
set_target_properties(heatseam_conformance PROPERTIES
  OUTPUT_NAME heatseam-conformance EXPORT_NAME conformance)
target_link_libraries(heatseam_conformance PRIVATE heatseam fmt::fmt nlohmann_json::nlohmann_json)
add_dependencies(heatseam_conformance plugins)
install(TARGETS heatseam_conformance EXPORT heatseam DESTINATION bin)

include(HeatseamConformance)
install(FILES ${PROJECT_SOURCE_DIR}/cmake/HeatseamConformance.cmake DESTINATION lib/cmake/heatseam)

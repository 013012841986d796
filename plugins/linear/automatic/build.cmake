include(${CMAKE_CURRENT_LIST_DIR}/../common/choice/choice.cmake)
target_link_libraries(${plugin} PRIVATE linear_choice)

add_executable(lexivox_fuzz EXCLUDE_FROM_ALL targets.cc)
target_link_libraries(lexivox_fuzz PRIVATE lexivox_tools)
target_link_options(lexivox_fuzz PRIVATE -fsanitize=fuzzer)
target_compile_definitions(lexivox_fuzz PRIVATE LEXIVOX_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

lexivox_link_models(${CMAKE_CURRENT_BINARY_DIR})

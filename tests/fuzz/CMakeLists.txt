add_executable(lexivox_fuzz EXCLUDE_FROM_ALL targets.cc)
target_link_libraries(lexivox_fuzz PRIVATE lexivox_tools)
target_link_options(lexivox_fuzz PRIVATE -fsanitize=fuzzer)

lexivox_folder(lexivox_tools LINKS lexivox_training CLI11::CLI11 SKIP main.cc)

add_executable(lexivox_program main.cc)
target_link_libraries(lexivox_program PRIVATE lexivox_tools)
set_target_properties(lexivox_program PROPERTIES
  OUTPUT_NAME lexivox RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Parsing flags takes no time to speak of, and optimizing CLI11 takes a minute.
set_source_files_properties(program/command_line.cc program/arguments.cc
  PROPERTIES COMPILE_OPTIONS -O0)

# Parsing flags takes no time to speak of, and optimizing CLI11 takes a minute.
set(parser_sources program/arguments.cc program/command_line.cc program/flags.cc)
add_library(lexivox_parser OBJECT ${parser_sources})
target_link_libraries(lexivox_parser PRIVATE lexivox_decoder CLI11::CLI11)
target_compile_options(lexivox_parser PRIVATE -O0)

# Nothing refers to a command, so the linker would not take it from a library.
file(GLOB command_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} commands/*.cc)
lexivox_folder(lexivox_tools LINKS lexivox_training SKIP main.cc ${parser_sources} ${command_sources})

add_executable(lexivox_program main.cc ${command_sources})
target_link_libraries(lexivox_program PRIVATE lexivox_parser lexivox_tools)
set_target_properties(lexivox_program PROPERTIES
  OUTPUT_NAME lexivox RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

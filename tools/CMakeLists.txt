# Parsing flags takes no time to speak of, and optimizing CLI11 takes a minute.
set(parser_sources program/arguments.cc program/command_line.cc program/flags.cc)
add_library(lexivox_parser OBJECT ${parser_sources})
target_link_libraries(lexivox_parser PRIVATE lexivox_decoder CLI11::CLI11)
target_compile_options(lexivox_parser PRIVATE -O0)

# Nothing refers to a command, so the linker would not take it from a library.
file(GLOB command_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} commands/*.cc)
file(GLOB vosk_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} vosk/*.cc)
lexivox_folder(lexivox_tools LINKS lexivox_training PkgConfig::md
  SKIP main.cc train_punctuator.cc openfst/arc_plugin.cc ${parser_sources} ${command_sources}
  ${vosk_sources})

# libcurl itself is loaded only for a download.
target_include_directories(lexivox_tools PRIVATE ${curl_INCLUDE_DIRS})

add_executable(lexivox_program main.cc ${command_sources})
target_link_libraries(lexivox_program PRIVATE lexivox_parser lexivox_tools lexivox_microphone)
set_target_properties(lexivox_program PROPERTIES
  OUTPUT_NAME lexivox RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Vosk's behaviour over the public header, for the C library and for Python.
add_library(lexivox_vosk_parts STATIC vosk/messages.cc vosk/session.cc)
target_include_directories(lexivox_vosk_parts PUBLIC
  ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/decoder/include)
target_link_libraries(lexivox_vosk_parts PUBLIC nlohmann_json::nlohmann_json)

add_executable(train_punctuator EXCLUDE_FROM_ALL train_punctuator.cc)
target_link_libraries(train_punctuator PRIVATE lexivox_tools)

# OpenFst finds a plug-in by the name of its arcs, and shares its registers with it.
if(NOT SKBUILD)
  add_library(lexivox_arc_plugin MODULE openfst/arc_plugin.cc)
  target_include_directories(lexivox_arc_plugin PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(lexivox_arc_plugin PRIVATE ${OPENFST_SCRIPT_LIBRARY} OpenFst::fst)
  target_link_options(lexivox_arc_plugin PRIVATE LINKER:-soname,tropical_LT_tropical-arc.so)
  set_target_properties(lexivox_arc_plugin PROPERTIES
    PREFIX "" OUTPUT_NAME tropical_LT_tropical-arc CXX_VISIBILITY_PRESET default
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

lexivox_link_models(${CMAKE_CURRENT_BINARY_DIR})

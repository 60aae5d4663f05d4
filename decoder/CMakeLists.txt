lexivox_folder(lexivox_decoder LINKS lexivox_graph)
target_include_directories(lexivox_decoder PUBLIC include)

set(installed_models ${CMAKE_INSTALL_FULL_DATADIR}/lexivox/models)
file(RELATIVE_PATH models_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${installed_models})
file(RELATIVE_PATH models_from_library ${CMAKE_INSTALL_FULL_LIBDIR} ${installed_models})
target_compile_definitions(lexivox_decoder PRIVATE
  LEXIVOX_MODEL_DIR="${LEXIVOX_MODEL_DIR}"
  LEXIVOX_MODELS_FROM_PROGRAM="${models_from_program}"
  LEXIVOX_MODELS_FROM_LIBRARY="${models_from_library}")

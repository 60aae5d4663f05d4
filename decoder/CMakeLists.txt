lexivox_folder(lexivox_decoder LINKS lexivox_graph)
target_include_directories(lexivox_decoder PUBLIC include)
target_compile_definitions(lexivox_decoder PRIVATE LEXIVOX_MODEL_DIR="${LEXIVOX_MODEL_DIR}")

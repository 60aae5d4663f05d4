lexivox_folder(lexivox_base LINKS
  fmt::fmt nlohmann_json::nlohmann_json PkgConfig::minizip PkgConfig::utf8proc PkgConfig::xxhash
  Threads::Threads ZLIB::ZLIB)
target_compile_definitions(lexivox_base PUBLIC LEXIVOX_VERSION="${PROJECT_VERSION}")

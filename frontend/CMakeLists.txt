lexivox_folder(lexivox_frontend LINKS
  lexivox_base Eigen3::Eigen PkgConfig::portaudio PkgConfig::sndfile PkgConfig::soxr)

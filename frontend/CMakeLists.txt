lexivox_folder(lexivox_frontend LINKS
  lexivox_base Eigen3::Eigen PkgConfig::alsa PkgConfig::mpg123 PkgConfig::ogg
  PkgConfig::portaudio PkgConfig::sndfile PkgConfig::soxr)

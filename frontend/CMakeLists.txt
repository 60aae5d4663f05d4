lexivox_folder(lexivox_frontend LINKS
  lexivox_base Eigen3::Eigen PkgConfig::mpg123 PkgConfig::ogg PkgConfig::sndfile PkgConfig::soxr
  SKIP audio/microphone.cc)

# Only the program has it. PortAudio brings JACK, and that Berkeley DB with its licence.
add_library(lexivox_microphone STATIC audio/microphone.cc)
target_link_libraries(lexivox_microphone PUBLIC lexivox_frontend PkgConfig::alsa PkgConfig::portaudio)

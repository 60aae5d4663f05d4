#ifndef LEXIVOX_FRONTEND_AUDIO_MICROPHONE_H_
#define LEXIVOX_FRONTEND_AUDIO_MICROPHONE_H_

// Capture through PortAudio, from one thread at a time. Its back ends write
// freely to standard error, which the caller may want to redirect.

#include <memory>
#include <string>
#include <vector>

#include "base/error.h"
#include "frontend/audio/audio_source.h"

namespace lexivox {

struct InputDevice {
  int number;
  std::string name;
  int num_channels;
  int sample_rate_hz;
  bool is_default;
};

// Devices that another program holds are missing, and take no number.
std::vector<InputDevice> ListInputDevices();

struct OpenedMicrophone {
  std::unique_ptr<AudioSource> source;
  InputDevice device;
};

// `device` is a number, a name or part of one, or empty for the default. Asks
// for `wanted_rate_hz` and settles for what the device offers. Reading throws
// if the device goes away.
OpenedMicrophone OpenMicrophone(const std::string& device, int wanted_rate_hz,
                                WarningHandler warn);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_MICROPHONE_H_

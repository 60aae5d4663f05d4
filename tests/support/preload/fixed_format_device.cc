// Preloaded into the program, this makes every PortAudio device one that opens
// only as 48 kHz stereo. Capture itself stays real.

#include <dlfcn.h>
#include <portaudio.h>

// NOLINTBEGIN(readability-identifier-naming): PortAudio names the parameters

extern "C" __attribute__((visibility("default"))) PaError Pa_OpenStream(
    PaStream** stream, const PaStreamParameters* input,
    const PaStreamParameters* output, double sampleRate, unsigned long frames,
    PaStreamFlags flags, PaStreamCallback* callback, void* userData) {
  if (sampleRate != 48000) return paInvalidSampleRate;
  if (input->channelCount != 2) return paInvalidChannelCount;
  const auto real = reinterpret_cast<decltype(&Pa_OpenStream)>(
      dlsym(RTLD_NEXT, "Pa_OpenStream"));
  return real(stream, input, output, sampleRate, frames, flags, callback,
              userData);
}
// NOLINTEND(readability-identifier-naming)

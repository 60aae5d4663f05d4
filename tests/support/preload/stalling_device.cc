// Preloaded into the program, this makes a PortAudio device fall silent after a
// few blocks, as after an overrun, until its stream is started again.

#include <dlfcn.h>
#include <portaudio.h>

#include <atomic>

// NOLINTBEGIN(readability-identifier-naming): PortAudio names the parameters

namespace {

PaStreamCallback* program_callback = nullptr;
std::atomic<int> num_starts{0};
std::atomic<int> num_blocks{0};

int StallingCallback(const void* input, void* output, unsigned long frames,
                     const PaStreamCallbackTimeInfo* time,
                     PaStreamCallbackFlags flags, void* userData) {
  if (num_starts == 1 && ++num_blocks > 5) return paContinue;
  return program_callback(input, output, frames, time, flags, userData);
}

}  // namespace

extern "C" __attribute__((visibility("default"))) PaError Pa_OpenStream(
    PaStream** stream, const PaStreamParameters* input,
    const PaStreamParameters* output, double sampleRate, unsigned long frames,
    PaStreamFlags flags, PaStreamCallback* callback, void* userData) {
  program_callback = callback;
  return reinterpret_cast<decltype(&Pa_OpenStream)>(dlsym(
      RTLD_NEXT, "Pa_OpenStream"))(stream, input, output, sampleRate, frames,
                                   flags, StallingCallback, userData);
}

extern "C" __attribute__((visibility("default"))) PaError Pa_StartStream(
    PaStream* stream) {
  ++num_starts;
  return reinterpret_cast<decltype(&Pa_StartStream)>(
      dlsym(RTLD_NEXT, "Pa_StartStream"))(stream);
}
// NOLINTEND(readability-identifier-naming)

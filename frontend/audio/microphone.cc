#include "frontend/audio/microphone.h"

#include <alsa/asoundlib.h>
#include <portaudio.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <optional>
#include <thread>
#include <utility>

#include "base/text_reader.h"
#include "base/unicode.h"
#include "frontend/audio/sample_ring.h"

namespace lexivox {
namespace {

constexpr int kRingSeconds = 8;
constexpr double kCaptureLatencySeconds = 0.04;
constexpr std::chrono::milliseconds kPollInterval(10);
constexpr int kPollsBeforeRestart = 50;
constexpr int kPollsBeforeGivingUp = 500;

// PortAudio 19.6 aborts unless one of ALSA's devices fails to open, as when
// there are none. So this adds one.
void AddUnusableAlsaDevice() {
  constexpr std::string_view kDevice =
      "pcm.lexivox_unusable { type lexivox_unusable }";
  snd_input_t* input = nullptr;
  if (snd_config_update() < 0 || snd_config == nullptr ||
      snd_input_buffer_open(&input, kDevice.data(), kDevice.size()) < 0)
    Fail(
        "cannot read ALSA's configuration; mend it, or pipe PCM into 'lexivox "
        "listen -'");
  snd_config_load(snd_config, input);
  snd_input_close(input);
}

class PortAudio {
 public:
  PortAudio() {
    AddUnusableAlsaDevice();
    if (const PaError error = Pa_Initialize(); error != paNoError)
      Fail(
          "cannot start the sound system: {}; pipe PCM into 'lexivox listen -' "
          "instead",
          Pa_GetErrorText(error));
  }
  PortAudio(const PortAudio&) = delete;
  PortAudio& operator=(const PortAudio&) = delete;
  ~PortAudio() { Pa_Terminate(); }
};

std::vector<InputDevice> QueryDevices() {
  std::vector<InputDevice> devices;
  for (PaDeviceIndex i = 0; i < Pa_GetDeviceCount(); ++i) {
    const PaDeviceInfo* info = Pa_GetDeviceInfo(i);
    if (info != nullptr && info->maxInputChannels > 0)
      devices.push_back({i, info->name, info->maxInputChannels,
                         static_cast<int>(info->defaultSampleRate),
                         i == Pa_GetDefaultInputDevice()});
  }
  if (devices.empty())
    Fail(
        "found no microphone; connect one, close any program that keeps it "
        "busy, or pipe PCM into 'lexivox listen -'");
  return devices;
}

InputDevice ChooseDevice(const std::string& wanted) {
  std::vector<InputDevice> matches;
  for (const InputDevice& device : QueryDevices()) {
    if (wanted.empty()
            ? device.is_default
            : wanted == device.name || wanted == std::to_string(device.number))
      return device;
    if (!ParseNumber(wanted) &&
        FoldCase(device.name).find(FoldCase(wanted)) != std::string::npos)
      matches.push_back(device);
  }
  if (matches.empty())
    Fail(
        "no input device matches {}; if it is busy, close the program that "
        "uses it, or else choose one from 'lexivox listen --list-devices'",
        Quote(wanted));
  if (matches.size() > 1 && !wanted.empty())
    Fail(
        "{} input devices match {}; choose one from 'lexivox listen "
        "--list-devices'",
        matches.size(), Quote(wanted));
  return matches.front();
}

class Microphone : public AudioSource {
 public:
  Microphone(const std::string& device, int wanted_rate_hz, WarningHandler warn)
      : device_(ChooseDevice(device)), warn_(std::move(warn)) {
    PaError error = Open(wanted_rate_hz);
    if (error == paNoError) {
      ring_.emplace(size_t{kRingSeconds} * sample_rate_hz() * num_channels());
      error = Pa_StartStream(stream_.get());
    }
    if (error != paNoError)
      Fail(
          "{}: cannot record: {}; close programs that use it, or choose "
          "another with --device",
          device_.name, Pa_GetErrorText(error));
  }

  const InputDevice& device() const { return device_; }

  bool ReadFrames(std::vector<float>* frames) override {
    ring_->Read(frames);
    if (const uint64_t num_lost = ring_->TakeNumLost()) {
      warn_(fmt::format(
          "{}: overrun: {:.2f} s of audio were lost and count as silence",
          device_.name,
          static_cast<double>(num_lost) / num_channels() / sample_rate_hz()));
    }
    num_empty_polls_ = frames->empty() ? num_empty_polls_ + 1 : 0;
    has_sent_audio_ |= !frames->empty();
    if (!frames->empty()) return true;
    const bool is_stalled =
        has_sent_audio_ && num_empty_polls_ == kPollsBeforeRestart;
    if (Pa_IsStreamActive(stream_.get()) != 1 ||
        num_empty_polls_ > kPollsBeforeGivingUp || (is_stalled && !Restart())) {
      Fail(
          "{}: the device stopped sending audio; check that it is still "
          "connected",
          device_.name);
    }
    std::this_thread::sleep_for(kPollInterval);
    return true;
  }

 private:
  using Clock = std::chrono::steady_clock;

  // After an overrun, PortAudio prepares an ALSA device that lacks mmap, but
  // never starts it again.
  bool Restart() {
    Pa_AbortStream(stream_.get());
    was_restarted_ = true;
    return Pa_StartStream(stream_.get()) == paNoError;
  }

  // Stereo comes first, because the microphone may be on either channel.
  PaError Open(int wanted_rate_hz) {
    PaError error = paNoError;
    for (const int rate_hz :
         {wanted_rate_hz, device_.sample_rate_hz, 48000, 44100}) {
      for (const int num_channels :
           {std::min(device_.num_channels, 2), 1, device_.num_channels}) {
        const PaStreamParameters parameters{device_.number, num_channels,
                                            paFloat32, kCaptureLatencySeconds,
                                            nullptr};
        PaStream* stream = nullptr;
        error = Pa_OpenStream(&stream, &parameters, nullptr, rate_hz,
                              rate_hz / 50, paNoFlag, OnAudio, this);
        if (error != paNoError) continue;
        stream_.reset(stream);
        SetFormat({rate_hz, num_channels}, device_.name);
        return error;
      }
    }
    return error;
  }

  // Runs on PortAudio's thread, where nothing may block or allocate.
  static int OnAudio(const void* input, void* /*output*/,
                     unsigned long num_frames,
                     const PaStreamCallbackTimeInfo* /*time*/,
                     PaStreamCallbackFlags flags, void* user_data) {
    auto* self = static_cast<Microphone*>(user_data);
    const Clock::time_point now = Clock::now();
    const bool has_gap =
        self->was_restarted_.exchange(false) || (flags & paInputOverflow) != 0;
    if (has_gap && self->last_callback_) {
      // The device does not say how much it dropped, but the clock does.
      const auto num_due = static_cast<size_t>(
          std::chrono::duration<double>(now - *self->last_callback_).count() *
          self->sample_rate_hz());
      self->ring_->Lose(
          (std::max<size_t>(num_due, num_frames + 1) - num_frames) *
          self->num_channels());
    }
    self->last_callback_ = now;
    self->ring_->Write(static_cast<const float*>(input),
                       num_frames * self->num_channels());
    return paContinue;
  }

  PortAudio port_audio_;
  InputDevice device_;
  WarningHandler warn_;

  std::optional<SampleRing> ring_;

  std::optional<Clock::time_point> last_callback_;
  std::atomic<bool> was_restarted_{false};
  bool has_sent_audio_ = false;
  int num_empty_polls_ = 0;
  // Last, so that it stops before what its callback uses is destroyed.
  std::unique_ptr<PaStream, PaError (*)(PaStream*)> stream_{nullptr,
                                                            Pa_CloseStream};
};

}  // namespace

std::vector<InputDevice> ListInputDevices() {
  const PortAudio port_audio;
  return QueryDevices();
}

OpenedMicrophone OpenMicrophone(const std::string& device, int wanted_rate_hz,
                                WarningHandler warn) {
  auto microphone =
      std::make_unique<Microphone>(device, wanted_rate_hz, std::move(warn));
  InputDevice chosen = microphone->device();
  return {std::move(microphone), std::move(chosen)};
}

}  // namespace lexivox

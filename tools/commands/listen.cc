#include <algorithm>
#include <atomic>
#include <cmath>
#include <csignal>
#include <exception>
#include <string>

#include "base/output_file.h"
#include "base/unicode.h"
#include "frontend/audio/microphone.h"
#include "tools/batch/lattice_writer.h"
#include "tools/commands/shared_flags.h"
#include "tools/formats/output_formats.h"
#include "tools/program/command_line.h"
#include "tools/program/console.h"

namespace lexivox {
namespace {

struct ListenOptions {
  DecodeOptions decode;
  std::string input;  // Empty for a microphone.
  std::string device;
  bool list_devices = false;
};

std::atomic<bool> stop_requested{false};

// The first signal ends the stream in good order, and a second one the process.
void StopOnSignals() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { stop_requested = true; };
  action.sa_flags = SA_RESETHAND;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP})
    sigaction(signal, &action, nullptr);
}

int PrintDevices() {
  std::string lines;
  for (const InputDevice& device : ListInputDevices()) {
    lines +=
        fmt::format("{}\t{}\t{} channels, {} Hz{}\n", device.number,
                    device.name, device.num_channels, device.sample_rate_hz,
                    device.is_default ? ", default" : "");
  }
  WriteWholeFile(std::string(kStandardStream), lines);
  return kExitDone;
}

// Numbers shift when a device is busy, so the user hears which one it is.
std::unique_ptr<AudioSource> StartRecording(const std::string& device,
                                            int sample_rate_hz) {
  OpenedMicrophone microphone =
      OpenMicrophone(device, sample_rate_hz, PrintWarning);
  PrintError(fmt::format("recording from device {}, {}",
                         microphone.device.number, microphone.device.name));
  return std::move(microphone.source);
}

// A level meter and the end of the partial hypothesis, on one line.
class LiveDisplay {
 public:
  ~LiveDisplay() { ShowStatus(""); }

  void Show(const std::vector<float>& samples, const std::string& partial) {
    constexpr size_t kMeterWidth = 10;
    constexpr float kDecibelsPerMark = 6;
    level_ *= 0.85F;
    for (const float sample : samples)
      level_ = std::max(level_, std::abs(sample));
    const float marks = std::clamp<float>(
        kMeterWidth + 0.5F + 20 * std::log10(level_ + 1e-9F) / kDecibelsPerMark,
        0, kMeterWidth);
    // A line that wrapped could not be rewritten.
    const size_t room =
        std::max(TerminalColumns(), kMeterWidth + 5) - kMeterWidth - 4;
    ShowStatus(fmt::format("[{:<{}}] {}",
                           std::string(static_cast<size_t>(marks), '#'),
                           kMeterWidth, LastColumns(partial, room)));
  }

 private:
  float level_ = 0;
};

std::string IdOf(const ListenOptions& options) {
  return options.input.empty() ? "microphone" : "stdin";
}

class LiveSession {
 public:
  LiveSession(const ListenOptions& options, const Model& model,
              const RecognizerOptions& recognizer_options)
      : recognizer_(model, recognizer_options),
        formatter_(OutputFormatOf(options.decode)
                       .make({IdOf(options), 0, 0, HasSlots(model),
                              recognizer_options.readable})),
        lattices_(options.decode, IdOf(options)),
        output_(options.decode.output),
        writes_partials_(OutputFormatOf(options.decode).name == "jsonl"),
        profile_(options.decode.profile) {
    if (PathExists(profile_)) recognizer_.LoadProfile(profile_);
  }

  // Whatever ends the audio, the words that were heard are written.
  void Run(AudioSource* source) {
    Write(formatter_->Begin());
    std::exception_ptr failure;
    size_t num_samples = 0;
    for (std::vector<float> samples; !stop_requested;
         num_samples += samples.size()) {
      try {
        if (!source->Read(&samples)) break;
      } catch (const Error&) {
        failure = std::current_exception();
        break;
      }
      if (samples.empty()) continue;
      WriteFinals(recognizer_.Accept(samples.data(), samples.size(),
                                     source->sample_rate_hz()));
      ShowPartial(samples);
    }
    WriteFinals(recognizer_.Finish());
    Write(formatter_->End(static_cast<double>(num_samples) /
                          source->sample_rate_hz()));
    output_.Commit();
    lattices_.Commit();
    if (!profile_.empty()) recognizer_.SaveProfile(profile_);
    if (failure) std::rethrow_exception(failure);
  }

 private:
  void Write(const std::string& text) {
    ShowStatus("");
    output_.Write(text);
    if (!text.empty() && text.back() == '\n') output_.Flush();
  }

  void WriteFinals(const std::vector<Result>& results) {
    for (const Result& result : results) {
      Write(formatter_->Add(result, 0));
      lattices_.Add(result);
      last_partial_.clear();
    }
  }

  void ShowPartial(const std::vector<float>& samples) {
    if (!writes_partials_ && !HasTerminal()) return;
    const Result partial = recognizer_.Partial();
    if (writes_partials_ && !partial.text.empty() &&
        partial.text != last_partial_)
      Write(formatter_->Add(partial, 0));
    last_partial_ = partial.text;
    if (HasTerminal()) display_.Show(samples, partial.text);
  }

  Recognizer recognizer_;
  std::unique_ptr<Formatter> formatter_;
  LatticeWriter lattices_;
  OutputFile output_;
  bool writes_partials_;
  std::string profile_;
  std::string last_partial_;
  LiveDisplay display_;
};

int RunListen(const ListenOptions& options) {
  const bool uses_microphone = options.input.empty();
  if (!uses_microphone &&
      (options.input != kStandardStream || !options.device.empty())) {
    throw UsageError(
        "listen takes a --device or -, for standard input; use transcribe for "
        "files");
  }

  // ALSA and JACK print as they look for devices, and cannot be told not to.
  if (uses_microphone || options.list_devices) MuteLibraries();
  if (options.list_devices) return PrintDevices();
  RecognizerOptions recognizer_options = RecognizerOptionsFor(options.decode);
  recognizer_options.live = true;
  const Model model = LoadModel(options.decode);
  recognizer_options.hotwords = LoadHotwords(options.decode, model);
  LiveSession session(options, model, recognizer_options);
  const std::unique_ptr<AudioSource> source =
      uses_microphone
          ? StartRecording(options.device, model.sample_rate_hz())
          : OpenPcmStream(options.input, options.decode.pcm_format(),
                          PrintWarning);
  WarnOfLowRate(uses_microphone ? "the microphone" : "standard input",
                source->sample_rate_hz(), AcousticModelOf(model));
  StopOnSignals();
  session.Run(source.get());
  return kExitDone;
}

void AddListen(const Flags& parent) {
  const auto command = parent.AddCommand(
      "listen",
      "Decode the microphone, or PCM on standard input, as it arrives",
      "arecord -q -f S16_LE -r 16000 -t raw | lexivox listen -", RunListen);
  command.AddText("INPUT", &command->input, "", "- for standard input");
  command.AddText("--device", &command->device, "NAME",
                  "Input device: its number, or part of its name");
  command.AddSwitch("--list-devices", &command->list_devices,
                    "List the input devices");
  AddOutputFlag(command, &command->decode.output);
  AddDecodeFlags(command, &command->decode);
}

const CommandEntry kListenEntry(2, AddListen);

}  // namespace
}  // namespace lexivox

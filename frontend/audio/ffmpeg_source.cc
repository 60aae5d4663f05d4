#include "frontend/audio/ffmpeg_source.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <utility>

#include "base/text_reader.h"
#include "frontend/audio/ffmpeg_process.h"
#include "frontend/audio/sample_stream.h"
#include "frontend/audio/transport_stream.h"
#include "frontend/audio/wav_header.h"

namespace lexivox {
namespace {

struct SoundTrack {
  size_t index;  // Among the sound tracks.
  bool is_default;
  std::string language;
  double delay_seconds;  // After the start of the first track of any kind.
  double least_seconds;  // Less means a cut that ffmpeg did not report.
  int packet_id;         // In a transport stream, and otherwise -1.
};

[[noreturn]] void RejectAsNoAudio(const std::string& name) {
  Fail(
      "{}: holds no audio in a known format; convert it to WAV, or give --rate "
      "if it is headerless PCM",
      name);
}

std::vector<SoundTrack> ProbeTracks(const File& file) {
  using Json = nlohmann::json;
  // More comes of a clock that wrapped.
  constexpr double kMostDelaySeconds = 6 * 3600;
  constexpr const char* kEntries =
      "format=start_time,format_name:stream=id,start_time,nb_frames,sample_"
      "rate:"
      "stream_disposition=default:stream_tags=language";
  FfmpegProcess probe(
      "ffprobe", file,
      {"-select_streams", "a", "-of", "json", "-show_entries", kEntries});
  ByteStream output(probe.TakeOutput());
  const Json report =
      Json::parse(output.Peek(SIZE_MAX), nullptr, /*allow_exceptions=*/false);
  if (!report.is_object()) RejectAsNoAudio(file.name());
  const auto number = [](const Json& object, const char* key) {
    return ParseNumber(object.value(key, "")).value_or(NAN);
  };
  const Json container = report.value("format", Json::object());
  // ffmpeg complains of a cut in the other containers.
  const bool counts_samples = container.value("format_name", "") == "caf";
  const bool has_packets = container.value("format_name", "") == "mpegts";
  std::vector<SoundTrack> tracks;
  for (const Json& stream : report.value("streams", Json::array())) {
    const double delay =
        number(stream, "start_time") - number(container, "start_time");
    tracks.push_back(
        {tracks.size(),
         stream.value("/disposition/default"_json_pointer, 0) != 0,
         stream.value("/tags/language"_json_pointer, ""),
         delay > 0 && delay < kMostDelaySeconds ? delay : 0,
         counts_samples
             ? number(stream, "nb_frames") / number(stream, "sample_rate") - 0.1
             : 0,
         has_packets ? static_cast<int>(std::strtol(
                           stream.value("id", "-1").c_str(), nullptr, 0))
                     : -1});
  }
  if (tracks.empty()) RejectAsNoAudio(file.name());
  return tracks;
}

SoundTrack ChooseTrack(const File& file, std::optional<int> wanted,
                       const WarningHandler& warn) {
  const std::vector<SoundTrack> tracks = ProbeTracks(file);
  std::vector<std::string> names;
  names.reserve(tracks.size());
  for (const SoundTrack& track : tracks)
    names.push_back(
        fmt::format("{}{}", track.index + 1,
                    track.language.empty() ? "" : " " + Quote(track.language)));
  if (wanted) {
    if (static_cast<size_t>(*wanted) > tracks.size())
      Fail("{}: has no sound track {}; give --track one of: {}", file.name(),
           *wanted, ListSome(names));
    return tracks[*wanted - 1];
  }
  const auto marked =
      std::find_if(tracks.begin(), tracks.end(),
                   [](const SoundTrack& track) { return track.is_default; });
  const SoundTrack& chosen = marked == tracks.end() ? tracks[0] : *marked;
  if (tracks.size() > 1)
    warn(fmt::format("{}: using sound track {}; --track chooses among: {}",
                     file.name(), names[chosen.index], ListSome(names)));
  return chosen;
}

class FfmpegSource : public AudioSource {
 public:
  // aresample fills the gaps. It could fill the start too, but would do so
  // again at each change of format. A jump of the clock by over ten minutes is
  // taken for a splice.
  FfmpegSource(const File& file, const SoundTrack& track,
               const WarningHandler& warn)
      : name_(file.name()),
        warn_(warn),
        seconds_due_(track.least_seconds),
        lacks_packets_(track.packet_id >= 0 &&
                       LacksTransportPackets(file, track.packet_id)),
        process_("ffmpeg", file,
                 {"-nostdin", "-dts_delta_threshold", "600", "-map",
                  fmt::format("0:a:{}", track.index), "-af",
                  "aresample=async=1", "-c:a", "pcm_f32le", "-f", "wav", "-"}) {
    ByteStream decoded(process_.TakeOutput());
    const std::optional<WavHeader> wav = PeekWavHeader(&decoded);
    if (!wav || wav->layout.encoding == 0) RejectAsNoAudio(name_);
    decoded.Skip(wav->num_bytes);
    SetFormat(wav->layout.format, name_);
    samples_ = OpenSampleStream(std::move(decoded), wav->layout, warn);
    num_delay_frames_ = std::llround(track.delay_seconds * sample_rate_hz());
  }

  bool ReadFrames(std::vector<float>* frames) override {
    if (const size_t count = std::min(num_delay_frames_, kAudioBlockFrames)) {
      num_delay_frames_ -= count;
      frames->assign(count * num_channels(), 0);
      return true;
    }
    if (samples_->ReadFrames(frames)) {
      seconds_due_ -= static_cast<double>(frames->size()) / num_channels() /
                      sample_rate_hz();
      return true;
    }
    if (!process_.Wait() || seconds_due_ > 0 || lacks_packets_)
      warn_(name_ +
            ": is cut short or damaged; ffmpeg could read only part of it");
    return false;
  }

 private:
  std::string name_;
  WarningHandler warn_;
  double seconds_due_;
  bool lacks_packets_;
  FfmpegProcess process_;
  std::unique_ptr<AudioSource> samples_;
  size_t num_delay_frames_ = 0;
};

}  // namespace

std::unique_ptr<AudioSource> OpenWithFfmpeg(const File& file,
                                            std::optional<int> track,
                                            const WarningHandler& warn) {
  return std::make_unique<FfmpegSource>(file, ChooseTrack(file, track, warn),
                                        warn);
}

}  // namespace lexivox

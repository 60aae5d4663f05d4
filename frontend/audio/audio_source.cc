#include "frontend/audio/audio_source.h"

#include <sndfile.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/text_reader.h"
#include "frontend/audio/ffmpeg_source.h"
#include "frontend/audio/sndfile_source.h"
#include "frontend/audio/wav_header.h"

namespace lexivox {
namespace {

constexpr std::array<const char*, 9> kFileMarks = {
    "RIFF", "RIFX", "RF64",
    "fLaC", "OggS", "FORM",
    "NIST", "ID3",  "\x1a\x45\xdf\xa3"};

// Most formats need seeking, which a pipe cannot do.
File CopyToScratch(const File& pipe, std::string_view first_bytes) {
  File copy = File::Temporary();
  copy.Write(first_bytes);
  std::string block(size_t{1} << 16, '\0');
  while (const size_t count = pipe.ReadSome(block.data(), block.size()))
    copy.Write({block.data(), count});
  copy.set_name(pipe.name());
  return copy;
}

}  // namespace

std::unique_ptr<AudioSource> OpenAudioFile(const std::string& path,
                                           WarningHandler warn) {
  File file = File::OpenForReading(path);
  std::string header;
  const std::optional<SampleLayout> layout = ReadWavHeader(file, &header);
  if (header.empty())
    Fail("{}: is empty; give a file that holds audio", file.name());
  if (layout && layout->encoding != 0)
    return OpenSampleStream(std::move(file), "", *layout, std::move(warn));
  if (!file.IsRegular()) file = CopyToScratch(file, header);
  if (std::unique_ptr<AudioSource> source = OpenSndfile(&file, warn))
    return source;
  return OpenWithFfmpeg(file, warn);
}

std::unique_ptr<AudioSource> OpenHeaderlessFile(const std::string& path,
                                                PcmFormat format,
                                                WarningHandler warn) {
  if (path != kStandardStream && IsRegularFile(path)) {
    std::string head(12, '\0');
    head.resize(File::OpenForReading(path).Read(head.data(), head.size()));
    // Only long marks count: quiet PCM often starts like an MP3 frame.
    const bool has_header =
        head.empty() || head.find("ftyp") == 4 ||
        std::any_of(kFileMarks.begin(), kFileMarks.end(),
                    [&](const char* mark) { return StartsWith(head, mark); });
    if (has_header) return OpenAudioFile(path, std::move(warn));
  }
  return OpenPcmStream(path, format, std::move(warn));
}

std::unique_ptr<AudioSource> OpenPcmStream(const std::string& path,
                                           PcmFormat format,
                                           WarningHandler warn) {
  File file = File::OpenForReading(path);
  std::string header;
  if (const std::optional<SampleLayout> layout = ReadWavHeader(file, &header)) {
    if (layout->encoding == 0)
      Fail("{}: is a WAV file that holds no plain samples; convert it to PCM",
           file.name());
    return OpenSampleStream(std::move(file), "", *layout, std::move(warn));
  }
  return OpenSampleStream(
      std::move(file), header,
      {format.sample_rate_hz, format.num_channels, SF_FORMAT_PCM_16,
       2 * format.num_channels, std::nullopt},
      std::move(warn));
}

}  // namespace lexivox

#include "frontend/audio/audio_file.h"

#include <sndfile.h>
#include <unistd.h>

#include <set>
#include <utility>

#include "base/text_reader.h"
#include "base/unicode.h"
#include "frontend/audio/compressed_source.h"
#include "frontend/audio/ffmpeg_source.h"
#include "frontend/audio/file_parts.h"
#include "frontend/audio/mp3_source.h"
#include "frontend/audio/plain_layout.h"
#include "frontend/audio/sample_stream.h"
#include "frontend/audio/signatures.h"
#include "frontend/audio/steady_source.h"
#include "frontend/audio/wav_header.h"

namespace lexivox {
namespace {

// Most formats need seeking, which a pipe cannot do.
File CopyToScratch(ByteStream* pipe) {
  File copy = File::Temporary();
  for (std::string_view bytes; !(bytes = pipe->Peek(size_t{1} << 16)).empty();
       pipe->Skip(bytes.size()))
    copy.Write(bytes);
  copy.set_name(pipe->file().name());
  return copy;
}

// Null unless the samples can be decoded as they arrive. Then nothing was read.
std::unique_ptr<AudioSource> OpenPlainSamples(ByteStream* bytes,
                                              std::optional<PcmFormat> pcm,
                                              const WarningHandler& warn) {
  if (const std::optional<WavHeader> wav = PeekWavHeader(bytes)) {
    if (wav->layout.encoding == 0) return nullptr;
    bytes->Skip(wav->num_bytes);
    return OpenSampleStream(std::move(*bytes), wav->layout, warn);
  }
  if (!pcm) return nullptr;
  const std::string_view head = bytes->Peek(kSignatureBytes);
  if (HasAudioSignature(head)) return nullptr;
  if (LooksRandom(head))
    warn(bytes->file().name() +
         ": starts with noise at full volume; if it is compressed, or is not "
         "16-bit little-endian PCM, convert it to that");
  return OpenSampleStream(
      std::move(*bytes), {*pcm, SF_FORMAT_PCM_16, 2 * pcm->num_channels}, warn);
}

// For containers whose reader would not notice.
void WarnIfJoined(const File& file, const WarningHandler& warn) {
  if (RepeatsItsHeader(file))
    warn(file.name() +
         ": seems to be several files joined, and the later ones may be lost; "
         "give each on its own");
}

// Null, with `file` left alone, if the libraries do not know the format.
std::unique_ptr<AudioSource> OpenWithLibraries(File* file,
                                               const WarningHandler& warn) {
  std::vector<FilePart> parts = PartsToDecode(*file);
  if (parts.empty()) return nullptr;
  // libsndfile's MPEG decoder prints its complaints.
  const std::string head = file->ReadAt(parts[0].begin, kSignatureBytes);
  if (StartsWithMpegSync(head))
    return HasMpegFrames(head) ? OpenMp3(std::move(*file), warn) : nullptr;
  const SndfileHandle first(*file, parts[0]);
  if (!first.is_open()) return nullptr;
  if (first.is_mpeg()) return OpenMp3(std::move(*file), warn);
  if (const std::optional<SampleLayout> layout = PlainLayoutOf(first, *file)) {
    if (first.container() == SF_FORMAT_NIST ||
        first.container() == SF_FORMAT_W64)
      WarnIfJoined(*file, warn);
    const uint64_t first_sample = first.position();
    return OpenSampleStream(ByteStream(std::move(*file), first_sample), *layout,
                            warn);
  }
  return OpenCompressed(std::move(*file), std::move(parts), warn);
}

}  // namespace

std::unique_ptr<AudioSource> OpenAudioFile(const std::string& path,
                                           const WarningHandler& warn,
                                           const AudioFileOptions& options) {
  ByteStream bytes(File::OpenForReading(path));
  const std::string name = bytes.file().name();
  const bool is_regular = bytes.file().IsRegular();
  std::optional<PcmFormat> pcm = options.pcm;
  if (!pcm && HasPcmExtension(path)) pcm.emplace();
  // A pipe of PCM may well be over before its first sample.
  if (bytes.Peek(1).empty() &&
      (!pcm || (is_regular && path != kStandardStream)))
    Fail("{}: is empty; give a file that holds audio", name);
  std::unique_ptr<AudioSource> source = OpenPlainSamples(&bytes, pcm, warn);
  if (!source) {
    File file = is_regular ? bytes.TakeFile() : CopyToScratch(&bytes);
    source = OpenWithLibraries(&file, warn);
    if (!source) {
      source = OpenWithFfmpeg(file, options.track, warn);
      WarnIfJoined(file, warn);
      return MakeSteady(std::move(source), name, warn);
    }
  }
  if (options.track.value_or(1) != 1)
    Fail("{}: has only one sound track; leave out --track", name);
  return MakeSteady(std::move(source), name, warn);
}

std::unique_ptr<AudioSource> OpenPcmStream(const std::string& path,
                                           PcmFormat format,
                                           const WarningHandler& warn) {
  ByteStream bytes(File::OpenForReading(path));
  std::unique_ptr<AudioSource> source = OpenPlainSamples(&bytes, format, warn);
  if (!source)
    Fail(
        "{}: is neither PCM nor a WAV file of plain samples; use transcribe, "
        "or pipe it through 'ffmpeg -i - -f wav -'",
        InputName(path));
  return MakeSteady(std::move(source), InputName(path), warn);
}

bool HasPcmExtension(const std::string& path) {
  const std::string folded = FoldCase(path);
  return EndsWith(folded, ".raw") || EndsWith(folded, ".pcm");
}

bool HasAudioExtension(std::string_view name) {
  static const std::set<std::string> kExtensions = {
      "3gp", "aac", "ac3",  "aif", "aifc", "aiff", "amr", "ape", "au",
      "avi", "caf", "flac", "m4a", "m4b",  "m4v",  "mka", "mkv", "mov",
      "mp2", "mp3", "mp4",  "mpg", "mts",  "oga",  "ogg", "ogv", "opus",
      "sph", "spx", "w64",  "wav", "wave", "webm", "wma", "wmv", "wv"};
  const size_t dot = name.rfind('.');
  return dot != std::string_view::npos &&
         kExtensions.count(FoldCase(name.substr(dot + 1))) != 0;
}

bool IsAudioFile(const std::string& path) {
  if (!IsRegularFile(path) || access(path.c_str(), R_OK) != 0) return false;
  const File file = File::OpenForReading(path);
  const std::string head = file.ReadAt(0, kSignatureBytes);
  if (!IsBinary(head)) return false;
  // libsndfile would take a byte-order mark for the start of an MPEG frame.
  return HasAudioSignature(head) || HasPcmExtension(path) ||
         (head[0] != '\xff' && SndfileHandle(file, {0, file.Size()}).is_open());
}

}  // namespace lexivox

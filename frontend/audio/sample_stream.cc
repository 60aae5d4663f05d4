#include "frontend/audio/sample_stream.h"

#include <algorithm>
#include <utility>

#include "frontend/audio/signatures.h"
#include "frontend/audio/sndfile_handle.h"
#include "frontend/audio/wav_header.h"

namespace lexivox {
namespace {

class SampleStream : public AudioSource {
 public:
  SampleStream(ByteStream bytes, const SampleLayout& layout,
               WarningHandler warn)
      : bytes_(std::move(bytes)), warn_(std::move(warn)) {
    Start(layout);
  }

  bool ReadFrames(std::vector<float>* frames) override {
    frames->clear();
    const size_t frame_bytes = layout_.frame_bytes;
    if (NumWaiting() < frame_bytes && !bytes_.ReadSoon()) return true;
    const uint64_t num_left =
        layout_.num_bytes ? *layout_.num_bytes - num_taken_ : UINT64_MAX;
    if (num_left < frame_bytes) return PassStatedEnd(num_left);
    const size_t count = std::min<uint64_t>(
        std::min<uint64_t>(NumWaiting(), num_left) / frame_bytes,
        kAudioBlockFrames);
    decoder_->Read(count, frames);
    seconds_ += static_cast<double>(count) / sample_rate_hz();
    if (count > 0 || !bytes_.has_met_end()) return true;
    if (layout_.num_bytes) warn_(EarlyEndWarning(name(), seconds_));
    return false;
  }

  double FractionRead() const override { return bytes_.file().FractionRead(); }

 private:
  static constexpr size_t kPeekBytes = 12;

  const std::string& name() const { return bytes_.file().name(); }

  // Of the bytes that are surely samples.
  size_t NumWaiting() const {
    return std::max(bytes_.waiting().size(), layout_.num_trailing_bytes) -
           layout_.num_trailing_bytes;
  }

  void Start(const SampleLayout& layout) {
    SetFormat(layout.format, name());
    layout_ = layout;
    num_taken_ = 0;
    decoder_.emplace(layout, [this](char* buffer, size_t size) {
      const size_t count = bytes_.Skip(bytes_.waiting().copy(buffer, size));
      num_taken_ += count;
      return count;
    });
    if (!decoder_->is_open())
      Fail("{}: cannot decode its kind of samples; convert it to 16-bit WAV",
           name());
  }

  // Returns whether more samples follow. `num_left` is less than a frame.
  bool PassStatedEnd(size_t num_left) {
    // Some writers leave out the byte that pads an odd length.
    for (const size_t start :
         {num_left + (num_taken_ + num_left) % 2, num_left}) {
      const std::string_view ahead = bytes_.Peek(start + kPeekBytes);
      if (ahead.size() < start + 8) return false;
      if (HasFileMark(ahead.substr(start)) ||
          ChunkBytes(ahead.substr(start), layout_.has_big_endian_chunks) > 0) {
        bytes_.Skip(start);
        return PassChunks();
      }
    }
    if (HasAudioSignature(bytes_.Peek(kSignatureBytes))) return WarnOfRest();
    layout_.num_bytes.reset();
    return true;
  }

  bool PassChunks() {
    constexpr size_t kHarmlessBytes = size_t{1} << 15;
    while (true) {
      if (const std::optional<WavHeader> wav = PeekWavHeader(&bytes_);
          wav && wav->layout.encoding != 0) {
        bytes_.Skip(wav->num_bytes);
        Start(wav->layout);
        return true;
      }
      const std::string_view next = bytes_.Peek(kPeekBytes);
      if (HasFileMark(next) && Id3TagBytes(next) == 0) return WarnOfRest();
      const size_t size = ChunkBytes(next, layout_.has_big_endian_chunks);
      if (size == 0)
        return (HasAudioSignature(bytes_.Peek(kSignatureBytes)) ||
                bytes_.Skip(kHarmlessBytes) == kHarmlessBytes) &&
               WarnOfRest();
      if (const size_t count = bytes_.Skip(size); count < size)
        return count >= kHarmlessBytes && WarnOfRest();
      if (size % 2 == 1 && bytes_.Peek(1) == std::string_view("\0", 1))
        bytes_.Skip(1);
    }
  }

  // Returns false, for the end.
  bool WarnOfRest() const {
    warn_(
        fmt::format("{}: other data follows the first {:.1f} s and is left "
                    "out; if files were joined, give each on its own",
                    name(), seconds_));
    return false;
  }

  ByteStream bytes_;
  WarningHandler warn_;
  SampleLayout layout_;
  std::optional<SndfileHandle> decoder_;
  uint64_t num_taken_ = 0;  // Bytes since the header.
  double seconds_ = 0;
};

}  // namespace

std::unique_ptr<AudioSource> OpenSampleStream(ByteStream bytes,
                                              const SampleLayout& layout,
                                              WarningHandler warn) {
  return std::make_unique<SampleStream>(std::move(bytes), layout,
                                        std::move(warn));
}

}  // namespace lexivox

#include "frontend/audio/compressed_source.h"

#include <optional>
#include <utility>

#include "frontend/audio/sndfile_handle.h"

namespace lexivox {
namespace {

class CompressedSource : public AudioSource {
 public:
  CompressedSource(File file, std::vector<FilePart> parts, WarningHandler warn)
      : file_(std::move(file)),
        parts_(std::move(parts)),
        warn_(std::move(warn)) {
    OpenPart();
  }

  bool ReadFrames(std::vector<float>* frames) override {
    frames->clear();
    const bool had_failed = decoder_->has_failed();
    const size_t count =
        decoder_->is_open() ? decoder_->Read(kAudioBlockFrames, frames) : 0;
    num_decoded_ += count;
    seconds_ += static_cast<double>(count) / sample_rate_hz();
    has_lost_some_ |= had_failed && count > 0;
    if (count > 0) return true;
    has_lost_some_ |=
        !decoder_->is_open() || parts_[part_].is_damaged || IsCutShort();
    if (part_ + 1 < parts_.size()) {
      ++part_;
      OpenPart();
      return true;
    }
    if (has_lost_some_) warn_(EarlyEndWarning(file_.name(), seconds_));
    return false;
  }

  double FractionRead() const override {
    return static_cast<double>(decoder_->position()) /
           static_cast<double>(parts_.back().end);
  }

 private:
  void OpenPart() {
    num_decoded_ = 0;
    decoder_.emplace(file_, parts_[part_]);
    if (decoder_->is_open())
      SetFormat({decoder_->info().samplerate, decoder_->info().channels},
                file_.name());
  }

  bool IsCutShort() const {
    const FilePart& part = parts_[part_];
    const sf_count_t length = decoder_->info().frames;
    const uint64_t num_stated =
        length == SF_COUNT_MAX ? part.num_stated_frames : length;
    // A tag after the last frame is an error to the decoder, and no loss.
    const bool is_whole =
        num_decoded_ == num_stated && decoder_->position() >= part.end;
    const std::string log = decoder_->Log();
    return num_decoded_ < num_stated || (decoder_->has_failed() && !is_whole) ||
           decoder_->PromisedMore() ||
           log.find("CRC_MISMATCH") != std::string::npos ||
           log.find("lacks an end-of-stream") != std::string::npos ||
           log.find("ended unexpectedly") != std::string::npos;
  }

  File file_;
  std::vector<FilePart> parts_;
  WarningHandler warn_;
  size_t part_ = 0;
  std::optional<SndfileHandle> decoder_;
  uint64_t num_decoded_ = 0;  // Frames of this part.
  double seconds_ = 0;
  bool has_lost_some_ = false;
};

}  // namespace

std::unique_ptr<AudioSource> OpenCompressed(File file,
                                            std::vector<FilePart> parts,
                                            WarningHandler warn) {
  return std::make_unique<CompressedSource>(std::move(file), std::move(parts),
                                            std::move(warn));
}

}  // namespace lexivox

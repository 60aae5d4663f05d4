#include "frontend/audio/excerpt_reader.h"

#include <algorithm>
#include <utility>

namespace lexivox {

ExcerptReader::ExcerptReader(std::unique_ptr<AudioSource> source,
                             WarningHandler warn)
    : source_(std::move(source)), warn_(std::move(warn)) {}

uint64_t ExcerptReader::FrameAt(double seconds) const {
  return std::llround(std::min(seconds, 1e12) * source_->sample_rate_hz());
}

bool ExcerptReader::ReadUpToPosition() {
  constexpr double kKeptSeconds = 30;
  for (std::vector<float> block; end_kept() <= position_;) {
    has_ended_ = has_ended_ || !source_->ReadFrames(&block);
    if (has_ended_) return false;
    const uint64_t num_kept = end_kept() - first_kept_;
    const uint64_t num_dropped =
        num_kept - std::min(num_kept, FrameAt(kKeptSeconds));
    kept_.erase(kept_.begin(),
                kept_.begin() + static_cast<ptrdiff_t>(
                                    num_dropped * source_->num_channels()));
    first_kept_ += num_dropped;
    kept_.insert(kept_.end(), block.begin(), block.end());
  }
  return true;
}

void ExcerptReader::MoveTo(const Excerpt& excerpt, const std::string& name) {
  if (excerpt.channel.value_or(0) >= source_->num_channels())
    Fail("{}: the recording's channels are 0 to {}; correct the segment", name,
         source_->num_channels() - 1);
  SetFormat({source_->sample_rate_hz(),
             excerpt.channel ? 1 : source_->num_channels()},
            name);
  excerpt_ = excerpt;
  name_ = name;
  position_ = FrameAt(excerpt.start_seconds);
  if (!ReadUpToPosition())
    Fail(
        "{}: starts after the recording's end at {:.2f} s; correct the segment",
        name, static_cast<double>(end_kept()) / sample_rate_hz());
}

double ExcerptReader::SecondsInAll() {
  position_ = UINT64_MAX;
  ReadUpToPosition();
  return static_cast<double>(end_kept()) / source_->sample_rate_hz();
}

bool ExcerptReader::ReadFrames(std::vector<float>* frames) {
  // Times are often rounded up.
  constexpr double kLeewaySeconds = 0.5;
  const uint64_t end = FrameAt(excerpt_.end_seconds);
  if (position_ >= end) return false;
  if (!ReadUpToPosition()) {
    if (std::isfinite(excerpt_.end_seconds) &&
        end > position_ + FrameAt(kLeewaySeconds))
      warn_(fmt::format("{}: goes past the recording's end at {:.2f} s", name_,
                        static_cast<double>(position_) / sample_rate_hz()));
    return false;
  }
  const size_t width = source_->num_channels();
  frames->clear();
  for (const uint64_t stop =
           std::min({end, end_kept(), position_ + kAudioBlockFrames});
       position_ < stop; ++position_) {
    const size_t first =
        (position_ - first_kept_) * width + excerpt_.channel.value_or(0);
    for (int i = 0; i < num_channels(); ++i)
      frames->push_back(kept_[first + i]);
  }
  return true;
}

}  // namespace lexivox

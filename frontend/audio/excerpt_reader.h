#ifndef LEXIVOX_FRONTEND_AUDIO_EXCERPT_READER_H_
#define LEXIVOX_FRONTEND_AUDIO_EXCERPT_READER_H_

#include <cmath>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <string>

#include "base/error.h"
#include "frontend/audio/audio_source.h"

namespace lexivox {

// A part of a recording.
struct Excerpt {
  double start_seconds = 0;
  double end_seconds = HUGE_VAL;
  std::optional<int> channel = std::nullopt;  // From 0. Unset for all.
};

// Gives one excerpt of a recording after another, in a single pass if they come
// in order.
class ExcerptReader : public AudioSource {
 public:
  ExcerptReader(std::unique_ptr<AudioSource> source, WarningHandler warn);

  // Whether it has not gone too far for this one.
  bool CanReach(const Excerpt& excerpt) const {
    return FrameAt(excerpt.start_seconds) >= first_kept_;
  }
  // Messages call it `name`. Throws if the recording has no such part.
  void MoveTo(const Excerpt& excerpt, const std::string& name);
  bool ReadFrames(std::vector<float>* frames) override;
  // Reads on to the end of the recording, and returns its length.
  double SecondsInAll();

 private:
  uint64_t FrameAt(double seconds) const;
  uint64_t end_kept() const {
    return first_kept_ + kept_.size() / source_->num_channels();
  }
  // Returns false if the recording ends before `position_`.
  bool ReadUpToPosition();

  std::unique_ptr<AudioSource> source_;
  WarningHandler warn_;
  bool has_ended_ = false;
  // The latest frames stay, as excerpts may overlap.
  std::deque<float> kept_;
  uint64_t first_kept_ = 0;
  Excerpt excerpt_;
  std::string name_;
  uint64_t position_ = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_EXCERPT_READER_H_

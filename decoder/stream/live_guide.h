#ifndef LEXIVOX_DECODER_STREAM_LIVE_GUIDE_H_
#define LEXIVOX_DECODER_STREAM_LIVE_GUIDE_H_

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "decoder/stream/stream_decoder.h"
#include "frontend/audio/resampler.h"

namespace lexivox {

// A model that hears windows is seconds behind a live stream. This decodes the
// same stream with a GMM, which shows words at once, and in a pause tells the
// late decoder to catch up. Endpoints and final words stay that decoder's own.
class LiveGuide {
 public:
  // `model` and `settings` are those of `late`, which must outlive this.
  LiveGuide(const CompiledModel& model, const DecoderSettings& settings,
            StreamDecoder* late);
  LiveGuide(const LiveGuide&) = delete;
  LiveGuide& operator=(const LiveGuide&) = delete;

  void Start(int source_rate_hz);
  // Feeds both decoders, at the late one's rate.
  void Accept(Span<float> samples);
  // Gives the late one the last samples, and drops the stream.
  void Finish();
  // The late decoder's words so far, and then the GMM's.
  Result Partial() const;
  void SetModel(const CompiledModel& model, double from_seconds);
  void Reset();

 private:
  void Step(Span<float> samples);
  void NoteResult(const Utterance& utterance);
  double DueAfter(double pause_start_seconds) const;
  void CatchUp();

  StreamDecoder& late_;
  FrameClock late_clock_;
  double endpoint_seconds_;
  FrameClock clock_;
  StreamDecoder quick_;

  std::optional<Resampler> resampler_;
  std::vector<float> step_;  // Less than a whole one.
  double now_seconds_ = 0;
  std::deque<Word> finished_;    // By the GMM alone.
  bool awaits_keyword_ = false;  // That the GMM has heard.
  double caught_up_seconds_ = 0;
  // When to catch up again though the GMM has heard nothing new, and how often.
  double due_seconds_ = 0;
  int num_tries_left_ = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_LIVE_GUIDE_H_

#ifndef LEXIVOX_DECODER_STREAM_TWO_PASS_DECODER_H_
#define LEXIVOX_DECODER_STREAM_TWO_PASS_DECODER_H_

#include <memory>
#include <optional>
#include <vector>

#include "decoder/stream/live_guide.h"
#include "frontend/audio/resampler.h"
#include "frontend/features/dc_blocker.h"

namespace lexivox {

// Takes samples at any rate, and decodes them once or, if the settings ask,
// twice: a quick first pass runs up to a minute ahead and adapts, and the
// second decodes with what it learned. On a live stream, a neural model has a
// GMM run ahead instead.
class TwoPassDecoder {
 public:
  TwoPassDecoder(const std::shared_ptr<const CompiledModel>& model,
                 const DecoderSettings& settings,
                 StreamDecoder::UtteranceHandler handler);
  TwoPassDecoder(const TwoPassDecoder&) = delete;
  TwoPassDecoder& operator=(const TwoPassDecoder&) = delete;

  // Or, at kRateOfScores, whole rows of scores.
  void Accept(Span<float> samples, int sample_rate_hz);
  void Finish();
  Result Partial() const;
  // For the utterances that begin at or after a frame.
  void SetModel(const From<std::shared_ptr<const CompiledModel>>& model);
  FrameIndex num_frames_accepted() const {
    return num_accepted_ /
           (scores_per_frame_ > 0 ? scores_per_frame_ : clock_.shift_samples);
  }

  const Speaker& speaker() const {
    return (first_pass_ ? *first_pass_ : last_pass_).policy().speaker();
  }
  // Of the last stream, until the next begins.
  ScoreStream* scores() const { return last_pass_.scores(); }
  // Drops any unfinished stream.
  void Reset(const Speaker& speaker);

 private:
  void StartStream(int sample_rate_hz);
  void AcceptResampled(Span<float> samples);
  void RunLastPass(size_t num_samples);
  void ClearStream();

  FrameClock clock_;
  int64_t scores_per_frame_;
  DcBlocker dc_blocker_{0};
  std::optional<Resampler> resampler_;
  std::optional<int> sample_rate_hz_;  // Of a stream that has begun.
  int64_t num_accepted_ = 0;
  std::optional<StreamDecoder> first_pass_;
  StreamDecoder last_pass_;
  std::optional<LiveGuide> guide_;
  std::vector<float> waiting_;  // For the last pass.
  size_t num_heard_ = 0;        // Of those, by the first pass.
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_TWO_PASS_DECODER_H_

#ifndef LEXIVOX_ACOUSTIC_CTC_CTC_MODEL_H_
#define LEXIVOX_ACOUSTIC_CTC_CTC_MODEL_H_

#include <memory>

#include "acoustic/acoustic_model.h"
#include "acoustic/ctc/label_set.h"

namespace lexivox {

// A model that was trained by connectionist temporal classification (Graves and
// others, 2006): each frame has a score for each label and for a blank. Here
// the caller supplies those scores.
class CtcModel : public AcousticModel {
 public:
  CtcModel(LabelSet labels, FrameClock clock);

  std::unique_ptr<ScoreStream> OpenStream(int source_rate_hz,
                                          const Effort& effort) const override;
  float least_source_rate_hz() const override { return 0; }
  size_t scores_per_frame() const override { return topology.labels->size(); }
};

// Throws if no model has such frames.
FrameClock ClockOfScores(double frame_seconds);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_CTC_CTC_MODEL_H_

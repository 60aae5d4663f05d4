#ifndef LEXIVOX_DECODER_SEARCH_HEARING_H_
#define LEXIVOX_DECODER_SEARCH_HEARING_H_

#include "acoustic/score_stream.h"
#include "acoustic/topology.h"

namespace lexivox {

// A decoded range of a stream, to be looked at more closely. Frames count from
// the start of the range.
struct Hearing {
  Eigen::MatrixXf CostsOf(Span<SenoneId> senones, FrameIndex first,
                          FrameIndex end) const {
    return scores->CostsOf(senones, {range.first + first, range.first + end},
                           voice);
  }
  bool IsBlank(FrameIndex frame) const {
    return scores->SoundAt(range.first + frame) == Sound::kBlank;
  }

  const Topology& topology;
  ScoreStream* scores;
  FrameRange range;
  const Voice& voice;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_SEARCH_HEARING_H_

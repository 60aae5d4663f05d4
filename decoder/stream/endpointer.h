#ifndef LEXIVOX_DECODER_STREAM_ENDPOINTER_H_
#define LEXIVOX_DECODER_STREAM_ENDPOINTER_H_

#include <vector>

#include "acoustic/topology.h"
#include "decoder/search/search.h"
#include "decoder/stream/decoder_settings.h"

namespace lexivox {

// Decides where an utterance ends, from the search's own best path.
class Endpointer {
 public:
  Endpointer(const Topology& topology, const DecoderSettings& settings);

  // The frames since the last word, if the best token is in silence or noise.
  // For a CTC model, those since the last label of a word.
  FrameIndex TrailingSilence(const Search& search) const;
  // Shorter pauses do as the utterance nears its cap. It takes a longer one in
  // the middle of a grammar's sentence, or while `rival`, which may be null,
  // still hears speech.
  bool IsEndpoint(const Search& search, const Search* rival) const;
  // The same where any words make a sentence.
  bool IsPause(const Search& search) const {
    return TrailingSilence(search) >= RequiredSilence(search);
  }
  // For an utterance that reached its cap with no pause: the number of frames
  // up to a late word boundary that later audio is unlikely to move.
  FrameIndex ChooseCut(const Search& search) const;

 private:
  FrameIndex RequiredSilence(const Search& search) const;

  std::vector<bool> is_filler_;  // By senone.
  bool has_blank_;
  FrameClock clock_;
  FrameIndex endpoint_frames_;
  FrameIndex max_frames_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_ENDPOINTER_H_

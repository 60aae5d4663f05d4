#include "decoder/stream/endpointer.h"

#include <algorithm>

namespace lexivox {

Endpointer::Endpointer(const Topology& topology,
                       const DecoderSettings& settings)
    : is_filler_(topology.num_senones),
      has_blank_(topology.is_ctc()),
      clock_(topology.clock),
      endpoint_frames_(settings.endpoint_frames),
      max_frames_(settings.max_utterance_frames) {
  for (const SenoneId senone : topology.SenonesOf(topology.Fillers()))
    is_filler_[senone] = true;
}

FrameIndex Endpointer::TrailingSilence(const Search& search) const {
  // Blanks stand within words too, so the best token cannot tell.
  if (has_blank_) return search.num_quiet_frames();
  const SearchFront front = search.Front();
  if (front.senone < 0 || !is_filler_[front.senone]) return 0;
  return search.num_frames() - search.traceback().LastWordEnd(front.trace);
}

FrameIndex Endpointer::RequiredSilence(const Search& search) const {
  // Longer than the closure of a stop consonant.
  constexpr double kShortestPauseSeconds = 0.12;
  const FrameIndex last_third = max_frames_ / 3;
  const FrameIndex frames_left =
      std::clamp<FrameIndex>(max_frames_ - search.num_frames(), 0, last_third);
  return std::min(endpoint_frames_,
                  std::max(clock_.FramesIn(kShortestPauseSeconds),
                           endpoint_frames_ * frames_left / last_third));
}

bool Endpointer::IsEndpoint(const Search& search, const Search* rival) const {
  constexpr FrameIndex kUnfinishedFactor = 4;
  const FrameIndex required = RequiredSilence(search);
  const FrameIndex silence = TrailingSilence(search);
  if (silence < required) return false;
  return silence >= kUnfinishedFactor * required ||
         (search.CanEnd(search.Front()) &&
          (rival == nullptr || 2 * TrailingSilence(*rival) >= required));
}

FrameIndex Endpointer::ChooseCut(const Search& search) const {
  constexpr double kUnsettledSeconds = 0.3;
  const FrameIndex settled =
      search.num_frames() - clock_.FramesIn(kUnsettledSeconds);
  FrameIndex cut = search.num_frames();
  int32_t longest_pause = 0;
  for (const Segment& segment :
       search.traceback().BestPath(search.Front().trace)) {
    if (segment.end_frame > settled) break;
    if (segment.end_frame < search.num_frames() / 2) longest_pause = 0;
    const int32_t pause =
        segment.label == kNoLabel ? segment.end_frame - segment.start_frame : 0;
    if (pause < longest_pause) continue;
    cut = segment.end_frame - pause / 2;
    longest_pause = segment.end_frame < search.num_frames() / 2 ? 0 : pause;
  }
  return cut;
}

}  // namespace lexivox

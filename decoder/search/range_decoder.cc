#include "decoder/search/range_decoder.h"

namespace lexivox {

void RangeDecoder::Decode(ScoreStream* scores, FrameRange range,
                          const Voice& voice, const Focus& focus) {
  scores_ = scores;
  first_frame_ = range.first;
  outline_step_ = focus.outline_step;
  search_->Start();
  if (focus.limit) search_->Narrow(focus.limit->beam, focus.limit->max_active);
  if (rival_) rival_->Start();
  scores_->Seek(range.first, voice, outline_step_);
  Extend(range.end, voice);
}

void RangeDecoder::Extend(FrameIndex end, const Voice& voice) {
  while (range().end < end) {
    const ScoreRow row = scores_->Next(voice, end);
    search_->Advance(row);
    if (rival_) rival_->Advance(row);
  }
}

void RangeDecoder::SkipTo(FrameIndex frame, const Voice& voice) {
  first_frame_ += frame - range().end;
  scores_->Seek(frame, voice, outline_step_);
}

std::vector<Segment> WordsTo(const Search& search, TraceId end) {
  std::vector<Segment> words;
  for (const Segment& segment : search.traceback().BestPath(end)) {
    if (segment.label != kNoLabel) words.push_back(segment);
  }
  return words;
}

}  // namespace lexivox

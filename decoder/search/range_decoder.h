#ifndef LEXIVOX_DECODER_SEARCH_RANGE_DECODER_H_
#define LEXIVOX_DECODER_SEARCH_RANGE_DECODER_H_

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "acoustic/score_stream.h"
#include "decoder/search/search.h"

namespace lexivox {

// How closely one pass listens.
struct Focus {
  size_t outline_step = 1;                  // See ScoreStream::Seek().
  std::optional<SearchOptions> limit = {};  // On the search's beam and tokens.
};

// The one place where scores meet a search. What it finds is a function of the
// range, the voice and the focus, and it changes no speaker. Segments count
// their frames from the start of the range.
class RangeDecoder {
 public:
  // A rival, if any, runs over the same scores.
  explicit RangeDecoder(std::unique_ptr<Search> search,
                        std::unique_ptr<Search> rival = nullptr)
      : search_(std::move(search)), rival_(std::move(rival)) {}

  // Drops whatever it had. The stream must stay until the next such call.
  void Decode(ScoreStream* scores, FrameRange range, const Voice& voice,
              const Focus& focus);
  // Lengthens the range. The voice may have moved, but not become adapted.
  void Extend(FrameIndex end, const Voice& voice);
  // Goes on in any voice, as if the frames up to there had been cut out.
  void SkipTo(FrameIndex frame, const Voice& voice);

  FrameRange range() const {
    return {first_frame_, first_frame_ + search_->num_frames()};
  }
  ScoreStream* scores() const { return scores_; }
  Search* search() const { return search_.get(); }
  Search* rival() const { return rival_.get(); }

 private:
  std::unique_ptr<Search> search_;
  std::unique_ptr<Search> rival_;
  ScoreStream* scores_ = nullptr;
  FrameIndex first_frame_ = 0;
  size_t outline_step_ = 1;
};

// The best path to there, without its pauses.
std::vector<Segment> WordsTo(const Search& search, TraceId end);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_SEARCH_RANGE_DECODER_H_

#ifndef LEXIVOX_DECODER_SEARCH_SEARCH_H_
#define LEXIVOX_DECODER_SEARCH_SEARCH_H_

#include <cstdint>
#include <vector>

#include "acoustic/score_row.h"
#include "decoder/search/traceback.h"

namespace lexivox {

struct SearchOptions {
  float beam = 90;  // In unscaled acoustic nats, as is the lattice beam.
  uint32_t max_active = 3000;
  float lattice_beam = 0;  // With 0 the traceback holds best paths only.
  size_t cache_bytes = size_t{4} << 20;
  float sure_blank_share = 1;  // See Effort.
};

// The best token of the last frame.
struct SearchFront {
  TraceId trace;
  SenoneId senone;
  uint64_t state;
};

struct SearchEnd {
  TraceId trace;  // A word-end node that all complete paths lead to.
  double cost;
  // If false, no path reached a final state, and the others stand in.
  bool is_final;
};

// A time-synchronous search, whatever its graph. Its costs leave out the
// frames' offsets, which are the same on every path.
class Search {
 public:
  virtual ~Search() = default;

  virtual void Start() = 0;
  // Prunes at least this hard until the next Start().
  virtual void Narrow(float beam, uint32_t max_active) = 0;
  virtual void Advance(ScoreRow scores) = 0;
  // Ends the utterance. Only Start() may follow.
  virtual SearchEnd Finish() = 0;
  virtual SearchFront Front() const = 0;
  // Whether the words of a token in a pause make a sentence.
  virtual bool CanEnd(const SearchFront& front) const = 0;

  int32_t num_frames() const {
    return static_cast<int32_t>(cost_offsets_.size()) - 1;
  }
  // How many of the last frames a model with a blank heard no word in.
  int32_t num_quiet_frames() const { return num_quiet_frames_; }
  const Traceback& traceback() const { return traceback_; }
  // The cost of the best path to a word-end node.
  double CostAt(const Traceback::Node& word_end) const {
    return cost_offsets_[word_end.frame()] + word_end.cost;
  }
  // Summed over every frame since construction.
  uint64_t num_tokens() const { return num_tokens_; }

 protected:
  Traceback traceback_;
  // Token costs are kept small, for precision. This is what they leave out
  // after each number of frames.
  std::vector<double> cost_offsets_;
  uint64_t num_tokens_ = 0;
  int32_t num_quiet_frames_ = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_SEARCH_SEARCH_H_

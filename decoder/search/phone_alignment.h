#ifndef LEXIVOX_DECODER_SEARCH_PHONE_ALIGNMENT_H_
#define LEXIVOX_DECODER_SEARCH_PHONE_ALIGNMENT_H_

#include <Eigen/Core>
#include <utility>
#include <vector>

#include "acoustic/acoustic_model.h"
#include "acoustic/gmm/scoring/scorer.h"
#include "decoder/search/traceback.h"
#include "graph/lexicon/lexicon.h"

namespace lexivox {

struct AlignedFrame {
  uint16_t phone_index;  // In the word.
  SenoneId senone;
  float cost;  // The senone's.
};

// Finds the HMM states inside a word whose ends the search has fixed. The
// search itself keeps no states, which would cost every token a write in every
// frame.
class WordAligner {
 public:
  // `features` are those of the word, which each call names as words[index].
  WordAligner(const AcousticModel& model, const Lexicon& lexicon,
              Eigen::MatrixXf features, Scorer* scorer)
      : model_(model),
        lexicon_(lexicon),
        features_(std::move(features)),
        scorer_(scorer) {}

  struct Path {
    Label label;
    float cost;
    std::vector<AlignedFrame> frames;  // None if its phones cannot fit.
  };

  std::vector<AlignedFrame> Align(Span<Segment> words, size_t index) const {
    return Viterbi(words, index, words[index].label).frames;
  }
  // With whichever of the word's pronunciations fits best, as a static graph
  // does not say which it took. A free phone stays what it is.
  Path AlignBest(Span<Segment> words, size_t index) const;

 private:
  Path Viterbi(Span<Segment> words, size_t index, Label label) const;

  const AcousticModel& model_;
  const Lexicon& lexicon_;
  Eigen::MatrixXf features_;
  Scorer* scorer_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_SEARCH_PHONE_ALIGNMENT_H_

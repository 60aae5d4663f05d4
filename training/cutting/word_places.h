#ifndef LEXIVOX_TRAINING_CUTTING_WORD_PLACES_H_
#define LEXIVOX_TRAINING_CUTTING_WORD_PLACES_H_

#include <vector>

namespace lexivox {

// Where a word of a long text is in its recording.
struct WordPlace {
  bool is_heard = false;
  double start_seconds = 0;
  double end_seconds = 0;
};

struct WordPlaces {
  std::vector<WordPlace> words;
  // Speech that is not in the text, in order.
  std::vector<WordPlace> other_speech;
  bool is_doubtful = false;  // The words explain the speech poorly.
  double seconds = 0;        // Of the recording.
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CUTTING_WORD_PLACES_H_

#ifndef LEXIVOX_TRAINING_CORPUS_CORPUS_ENTRY_H_
#define LEXIVOX_TRAINING_CORPUS_CORPUS_ENTRY_H_

#include <string>

#include "training/corpus/recording_list.h"

namespace lexivox {

// A recording, or a part of one, and what is said in it.
struct CorpusEntry : Recording {
  // Reads no more of the audio than that. Unreadable audio lasts any time, as
  // its own error is the clearer.
  bool LastsAtLeast(double seconds) const;

  std::string text;
  std::string text_file = {};  // Or a place in one, if it has one to itself.
  std::string folder = {};     // Within a tree of recordings.
  bool is_interval = false;    // Of a TextGrid.
  std::string tier = {};       // If that names its speaker.
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CORPUS_CORPUS_ENTRY_H_

#ifndef LEXIVOX_DECODER_SEARCH_PHONE_ALIGNMENT_H_
#define LEXIVOX_DECODER_SEARCH_PHONE_ALIGNMENT_H_

#include <Eigen/Core>
#include <vector>

#include "acoustic/score_stream.h"
#include "acoustic/topology.h"
#include "decoder/search/hearing.h"
#include "decoder/search/traceback.h"
#include "graph/lexicon/lexicon.h"

namespace lexivox {

// The words that a search found.
struct WordPath {
  const Lexicon& lexicon;
  Span<Segment> words;
};

struct AlignedFrame {
  uint16_t phone_index;  // In the word.
  SenoneId senone;
  float cost;  // The senone's.
};

struct AlignedWord {
  Label label;
  float cost;
  std::vector<AlignedFrame> frames;  // None if its phones cannot fit.
};

// Finds the HMM states inside path.words[index], whose ends the search has
// fixed. The search itself keeps no states, which would cost every token a
// write in every frame.
AlignedWord AlignWord(const Hearing& hearing, WordPath path, size_t index);
// The same with whichever of the word's pronunciations fits best, as a static
// graph does not say which it took. A free phone stays what it is.
AlignedWord AlignBestVariant(const Hearing& hearing, WordPath path,
                             size_t index);

// The frames of a path's words that are not blank, each with its senone.
struct SpokenFrames {
  std::vector<Eigen::Index> frames;
  std::vector<SenoneId> senones;
};

// With `chooses_variants`, it also gives each word its best pronunciation.
SpokenFrames AlignWords(const Hearing& hearing, const Lexicon& lexicon,
                        bool chooses_variants, std::vector<Segment>* words);

// By phone, with no alignment: those of a word share its frames equally.
Eigen::VectorXf CountPhoneFrames(const Topology& topology, WordPath path);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_SEARCH_PHONE_ALIGNMENT_H_

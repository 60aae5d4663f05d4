#ifndef LEXIVOX_DECODER_STREAM_SPELLED_WORDS_H_
#define LEXIVOX_DECODER_STREAM_SPELLED_WORDS_H_

#include <cstdint>
#include <map>
#include <string>

#include "decoder/lattice/lattice.h"
#include "decoder/model/compiled_model.h"
#include "decoder/search/hearing.h"

namespace lexivox {

// Reads off the scores what each kSpelledWord of one range stands for.
class SpelledWords {
 public:
  SpelledWords(const CompiledModel& model, const Hearing& hearing);

  // By the word's first frame.
  std::map<int32_t, std::string> Of(Span<Segment> words) const;
  // Gives each such arc its likeliest spellings, as arcs side by side.
  void Respell(float beam, Lattice* lattice) const;

 private:
  const Lexicon& lexicon_;
  Hearing hearing_;
  bool uses_capitals_;  // As the language model does.
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_SPELLED_WORDS_H_

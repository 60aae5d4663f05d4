#ifndef LEXIVOX_DECODER_ALIGNMENT_TRANSCRIPT_H_
#define LEXIVOX_DECODER_ALIGNMENT_TRANSCRIPT_H_

#include <string>
#include <vector>

#include "graph/lexicon/pronouncer.h"
#include "graph/text/script.h"

namespace lexivox {

// The tokens of a text from `first` up to `end`.
struct TokenRange {
  size_t first;
  size_t end;

  size_t size() const { return end - first; }
};

// A script to align. Each of its written words is a token, which is read as one
// or more spoken words.
class Transcript {
 public:
  using Way = std::vector<WordId>;
  // As a Reading: one way from each choice, in order.
  using WordReading = std::vector<std::vector<Way>>;

  // Stands for one phone of speech that is not in the text.
  static constexpr WordId kOtherSpeech = 1;
  // The same for a token that cannot be pronounced, as its only reading.
  static constexpr WordId kUnknownSpeech = 2;

  Transcript(Script script, const Pronouncer& pronouncer);

  const Script& script() const { return script_; }
  size_t num_tokens() const { return script_.words.size(); }
  const Script::Place& place(size_t token) const {
    return script_.places[token];
  }
  const Vocabulary& words() const { return words_; }
  // By word. The two kinds of unknown speech have none.
  const std::vector<std::vector<Pronunciation>>& pronunciations() const {
    return pronunciations_;
  }
  bool IsGuessed(WordId word) const { return is_guessed_[word]; }

  const std::vector<WordReading>& readings(size_t token) const {
    return distinct_readings_[reading_ids_[token]];
  }
  bool IsUnknown(size_t token) const {
    return readings(token)[0][0][0][0] == kUnknownSpeech;
  }
  Way UsualWay(size_t token) const;
  // Whether there is just one way to read it, and it is to be read.
  bool IsPlain(size_t token) const;

 private:
  std::vector<WordReading> Number(const std::vector<Reading>& readings,
                                  const Pronouncer& pronouncer);

  Script script_;
  Vocabulary words_;
  std::vector<std::vector<Pronunciation>> pronunciations_;
  std::vector<bool> is_guessed_;
  std::vector<std::vector<WordReading>> distinct_readings_;
  std::vector<uint32_t> reading_ids_;  // By token.
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_ALIGNMENT_TRANSCRIPT_H_

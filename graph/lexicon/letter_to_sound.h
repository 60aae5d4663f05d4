#ifndef LEXIVOX_GRAPH_LEXICON_LETTER_TO_SOUND_H_
#define LEXIVOX_GRAPH_LEXICON_LETTER_TO_SOUND_H_

#include <optional>
#include <string_view>
#include <vector>

#include "graph/lexicon/dictionary.h"

namespace lexivox {

// Guesses English pronunciations with flite's letter-to-sound rules.
class LetterToSound {
 public:
  // Nothing if the model lacks any of the 39 ARPAbet phones.
  static std::optional<LetterToSound> ForPhones(const PhoneFinder& phones);

  // Empty unless the word is of Latin letters, with or without accents.
  std::vector<PhoneId> Guess(std::string_view word) const;

 private:
  explicit LetterToSound(PhoneFinder phones) : phones_(std::move(phones)) {}

  PhoneFinder phones_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_LETTER_TO_SOUND_H_

#ifndef LEXIVOX_GRAPH_LEXICON_LETTER_TO_SOUND_H_
#define LEXIVOX_GRAPH_LEXICON_LETTER_TO_SOUND_H_

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "graph/lexicon/dictionary.h"

namespace lexivox {

// In lower case, without accents, and with "ø" as "o", "æ" as "ae" and so on.
std::string InEnglishLetters(std::string_view word);

// Guesses English pronunciations with flite's letter-to-sound rules.
class LetterToSound {
 public:
  // Nothing if the model lacks any of the 39 ARPAbet phones.
  static std::optional<LetterToSound> ForPhones(const PhoneFinder& phones);

  // Empty unless the word is of Latin letters, with or without accents.
  std::vector<PhoneId> Guess(std::string_view word) const;

  // The same with the vowels of Spanish, Swahili or Japanese, as names often
  // have. If `is_clipped`, only the last but one is said in full.
  std::vector<PhoneId> GuessForeign(std::string_view word,
                                    bool is_clipped) const;

  // Guesses a word from a known one and an ending, as "quilter's" from
  // "quilter". Empty if `look_up` knows no such stem.
  std::vector<Pronunciation> Derive(
      std::string_view word,
      const std::function<std::vector<Pronunciation>(std::string_view)>&
          look_up) const;

 private:
  bool IsOneOf(PhoneId phone, std::string_view names) const;
  // The phones of an ending, of which "-s" and "-ed" follow the stem's last.
  std::string_view SoundOf(std::string_view ending, PhoneId last) const;

  explicit LetterToSound(PhoneFinder phones) : phones_(std::move(phones)) {}

  PhoneFinder phones_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_LETTER_TO_SOUND_H_

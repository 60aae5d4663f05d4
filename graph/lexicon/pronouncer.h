#ifndef LEXIVOX_GRAPH_LEXICON_PRONOUNCER_H_
#define LEXIVOX_GRAPH_LEXICON_PRONOUNCER_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "graph/fst/vocabulary.h"
#include "graph/lexicon/letter_to_sound.h"
#include "graph/lexicon/lexicon.h"
#include "graph/text/reading.h"
#include "graph/text/written_text.h"

namespace lexivox {

// Whether it is no word but a note such as <unk>, [noise] or ++cough++.
bool IsMarker(std::string_view word);

// The likeliest few of all beginnings with all endings.
std::vector<Pronunciation> Followed(
    const std::vector<Pronunciation>& beginnings,
    const std::vector<Pronunciation>& endings);

// Finds how words are said: in the dictionaries, by their parts, as numbers, or
// by a guess from their letters.
class Pronouncer {
 public:
  Pronouncer(std::vector<Dictionary> dictionaries, const PhoneFinder& phones);

  // Where the dictionaries give a word's variants no costs, they get those of
  // `variants`. All costs are multiplied by `weight`.
  void WeighVariants(Dictionary variants, float weight) {
    variants_ = std::move(variants);
    weight_ = weight;
  }

  // Whether the model has the US English phones.
  bool is_english() const { return rules_.has_value(); }

  // Empty if there is no way. Sets `is_guess` if letter-to-sound rules took
  // part.
  std::vector<Pronunciation> Pronounce(std::string_view word,
                                       bool* is_guess) const;

  // For a name or term as people write it, with several guesses where its
  // spelling is doubtful. In term_guesses.cc.
  std::vector<Pronunciation> PronounceTerm(std::string_view written) const;

  // The words that may be said for words[index]: itself if the dictionary has
  // it, and for an English model its readings and perhaps its letters.
  std::vector<Reading> ReadingsOf(Span<WrittenWord> words, size_t index) const;
  // Adds the likeliest of those, each as one word.
  void AddReadings(Span<WrittenWord> words, size_t index,
                   std::vector<Pronunciation>* pronunciations) const;

  // One warning lists the guessed words of `source`. Words with no
  // pronunciation are an error, unless `may_leave_out`: then a warning lists
  // them. A model without letter-to-sound rules must know half of the words. No
  // warning lists the `expected` words.
  std::vector<std::vector<Pronunciation>> PronounceAll(
      const StringTable& words, const std::string& source, bool may_leave_out,
      const WarningHandler& warn, const Vocabulary& expected = {}) const;

 private:
  std::vector<Pronunciation> LookUp(std::string_view word) const;
  std::vector<Pronunciation> FromLetters(std::string_view word) const;
  std::vector<Pronunciation> Guess(const std::string& word) const;
  std::vector<Pronunciation> PronounceInOrder(
      const std::vector<std::string>& parts, bool* is_guess) const;
  std::vector<Pronunciation> GuessAgain(const std::string& word) const;
  std::vector<Pronunciation> PronounceEnglish(const std::string& word,
                                              bool* is_guess) const;

  std::vector<Dictionary> dictionaries_;
  Dictionary variants_;
  float weight_ = 1;
  std::optional<LetterToSound> rules_;
  std::optional<PhoneFinder> letters_;  // If those are the phones.
};

// Of the words of `source` with no pronunciation, and those with a guessed one.
void WarnOfUnknownWords(const std::string& source,
                        const std::vector<std::string>& missing,
                        const std::vector<std::string>& guessed,
                        const WarningHandler& warn);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_PRONOUNCER_H_

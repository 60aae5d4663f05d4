#ifndef LEXIVOX_GRAPH_LEXICON_PRONOUNCER_H_
#define LEXIVOX_GRAPH_LEXICON_PRONOUNCER_H_

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/made_once.h"
#include "graph/fst/vocabulary.h"
#include "graph/lexicon/letter_to_sound.h"
#include "graph/lexicon/letters.h"
#include "graph/lexicon/lexicon.h"
#include "graph/lexicon/speller.h"
#include "graph/lexicon/spelling_rules.h"
#include "graph/text/foreign_numbers.h"
#include "graph/text/written_text.h"

namespace lexivox {

// Whether it is no word but a note such as <unk>, [noise] or ++cough++.
bool IsMarker(std::string_view word);

// Finds how words are said: in the dictionaries, by their parts, as numbers, or
// by a guess from their letters.
class Pronouncer {
 public:
  // Gives the rules of the first dictionary, when a word first needs them.
  using RuleSource = std::function<SpellingRules()>;

  // Without a source of rules it guesses only English words, by flite's.
  Pronouncer(std::vector<Dictionary> dictionaries, const PhoneFinder& phones,
             RuleSource rule_source = nullptr);
  // For a CTC model, which spells what the dictionaries lack.
  Pronouncer(std::vector<Dictionary> dictionaries, const PhoneFinder& phones,
             Speller speller);

  // Where the dictionaries give a word's variants no costs, they get those of
  // `variants`. All costs are multiplied by `weight`.
  void WeighVariants(Dictionary variants, float weight) {
    variants_ = std::move(variants);
    weight_ = weight;
  }

  // Whether the model has the phones or the letters of English.
  bool is_english() const {
    return speller_ ? speller_->labels().is_english() : rules_.has_value();
  }
  // The likeliest few of all beginnings with all endings. In term_guesses.cc.
  std::vector<Pronunciation> Followed(
      const std::vector<Pronunciation>& beginnings,
      const std::vector<Pronunciation>& endings) const;

  // Gives a line's words as the dictionaries have them: with their signs and
  // capitals where those make another word, and apart where no spaces are
  // written. The pronouncer must outlive it. In word_fitting.cc.
  WordSplitter splitter() const;

  // Empty if there is no way. Sets `is_guess` if letter-to-sound rules took
  // part.
  std::vector<Pronunciation> Pronounce(std::string_view word,
                                       bool* is_guess) const;

  // For a name or term as people write it, with several guesses where its
  // spelling is doubtful. In term_guesses.cc.
  std::vector<Pronunciation> PronounceTerm(std::string_view written) const;

  // The words that may be said for words[index]: itself if the dictionary has
  // it, the readings of a numeral, and for an English model other readings and
  // perhaps its letters.
  std::vector<Reading> ReadingsOf(Span<WrittenWord> words, size_t index) const;
  // Adds the likeliest of those, each as one word.
  void AddReadings(Span<WrittenWord> words, size_t index,
                   std::vector<Pronunciation>* pronunciations) const;

  // One warning lists the guessed words of `source`. Words with no
  // pronunciation are an error, unless `may_leave_out`: then a warning lists
  // them. A model without the English phones must have half of the words. No
  // warning lists the `expected` words.
  std::vector<std::vector<Pronunciation>> PronounceAll(
      const StringTable& words, const std::string& source, bool may_leave_out,
      const WarningHandler& warn, const Vocabulary& expected = {}) const;

 private:
  void Append(Span<PhoneId> ending, std::vector<PhoneId>* phones) const;
  std::vector<Pronunciation> LookUp(std::string_view word) const;
  bool Knows(std::string_view word) const { return !LookUp(word).empty(); }
  std::vector<Pronunciation> LookUpLike(std::string_view word) const;
  std::vector<Pronunciation> FromLetters(std::string_view word,
                                         bool* is_guess) const;
  std::vector<Pronunciation> FromPieces(const std::string& word,
                                        bool* is_guess) const;
  std::vector<Pronunciation> FromWays(const Choice& ways,
                                      const std::string& word,
                                      bool* is_guess) const;
  std::vector<Pronunciation> ByLearnedRules(const std::string& word) const;
  bool FliteSuitsDictionary() const;
  Choice ReadNumeral(const std::string& word) const;
  void TakeInSigns(WrittenWord* word) const;
  void ChooseCase(WrittenWord* word) const;
  std::vector<WrittenWord> CutApart(const WrittenWord& word) const;
  std::vector<Pronunciation> Guess(const std::string& word) const;
  std::vector<Pronunciation> PronounceInOrder(
      const std::vector<std::string>& parts, bool* is_guess) const;
  std::vector<Pronunciation> GuessAgain(const std::string& word) const;
  std::vector<Pronunciation> PronounceUnknown(const std::string& word,
                                              bool* is_guess) const;

  std::vector<Dictionary> dictionaries_;
  Dictionary variants_;
  float weight_ = 1;
  PhoneFinder phones_;
  std::optional<LetterToSound> rules_;
  // Another language may be written in the English phones.
  bool has_english_words_ = false;
  std::optional<Alphabet> letters_;  // If those are the phones.
  std::optional<Speller> speller_;
  RuleSource rule_source_;
  MadeOnce<SpellingRules> learned_rules_;
  MadeOnce<ForeignNumbers> numbers_;
};

// Of the words of `source` with no pronunciation, and those with a guessed one.
void WarnOfUnknownWords(const std::string& source,
                        const std::vector<std::string>& missing,
                        const std::vector<std::string>& guessed,
                        const WarningHandler& warn);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_PRONOUNCER_H_

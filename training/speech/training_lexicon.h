#ifndef LEXIVOX_TRAINING_SPEECH_TRAINING_LEXICON_H_
#define LEXIVOX_TRAINING_SPEECH_TRAINING_LEXICON_H_

#include <optional>
#include <string>
#include <vector>

#include "graph/fst/vocabulary.h"
#include "graph/lexicon/pronouncer.h"

namespace lexivox {

// The phones of a dictionary, with silence and two noise phones, and how the
// words of transcripts are said in them.
class TrainingLexicon {
 public:
  TrainingLexicon(TextReader* dictionary, const WarningHandler& warn);
  // For a model that has its phones already. It only numbers and pronounces
  // words.
  explicit TrainingLexicon(Pronouncer pronouncer)
      : pronouncer_(std::move(pronouncer)), pronunciations_(words_.size()) {}

  // Numbers a transcript's words. Nothing
  // if one has no pronunciation; those are appended to `unknown`.
  std::optional<std::vector<WordId>> AddText(std::string_view text,
                                             std::vector<std::string>* unknown);

  const std::vector<std::string>& phones() const { return phones_; }
  PhoneId silence() const { return silence_; }
  PhoneId noise() const { return noise_; }
  PhoneId babble() const { return babble_; }
  bool IsFiller(PhoneId phone) const {
    return phone == silence_ || phone == noise_ || phone == babble_;
  }

  const Pronouncer& pronouncer() const { return *pronouncer_; }
  const std::vector<WordId>& guessed() const { return guessed_; }
  const Vocabulary& words() const { return words_; }
  const std::vector<Pronunciation>& Pronunciations(WordId word) const {
    return pronunciations_[word];
  }

 private:
  PhoneId FindOrAddPhone(const std::string& name);

  std::vector<std::string> phones_;
  PhoneId silence_ = 0;
  PhoneId noise_ = 0;
  PhoneId babble_ = 0;
  std::optional<Pronouncer> pronouncer_;
  Vocabulary words_;
  std::vector<std::vector<Pronunciation>> pronunciations_;  // By word.
  std::vector<WordId> guessed_;
};

// A transcript's words, without markers such as [noise].
std::vector<WrittenWord> WordsOfTranscript(std::string_view text);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_SPEECH_TRAINING_LEXICON_H_

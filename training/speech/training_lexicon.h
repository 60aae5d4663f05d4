#ifndef LEXIVOX_TRAINING_SPEECH_TRAINING_LEXICON_H_
#define LEXIVOX_TRAINING_SPEECH_TRAINING_LEXICON_H_

#include <optional>
#include <string>
#include <vector>

#include "base/file.h"
#include "graph/fst/vocabulary.h"
#include "graph/lexicon/pronouncer.h"

namespace lexivox {

// The phones of a dictionary, with silence and two noise phones, and how the
// words of transcripts are said in them.
class TrainingLexicon {
 public:
  TrainingLexicon(const NamedBytes& dictionary, const WarningHandler& warn);
  // For a model that has its phones already. It only numbers and pronounces
  // words.
  explicit TrainingLexicon(Pronouncer pronouncer)
      : pronouncer_(std::move(pronouncer)) {}

  // Numbers a transcript's words, and appends what is no word to `tags`.
  std::vector<WordId> AddText(const std::string& text,
                              std::vector<std::string>* tags);
  // It has no pronunciation, and is trained as babble.
  bool IsUnknown(WordId word) const { return is_unknown_[word]; }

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
  std::vector<std::vector<Pronunciation>> pronunciations_{1};  // By word.
  std::vector<bool> is_unknown_ = {false};
  std::vector<WordId> guessed_;
};

// A transcript's words. Tags such as [noise], directions such as (coughs) and
// speakers' labels go to `tags`, if that is given.
std::vector<WrittenWord> WordsOfTranscript(
    const std::string& text, const WordSplitter& split = SplitProse,
    std::vector<std::string>* tags = nullptr);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_SPEECH_TRAINING_LEXICON_H_

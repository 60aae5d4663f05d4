#include "training/speech/training_lexicon.h"

#include <algorithm>

#include "acoustic/context_tree.h"
#include "base/unicode.h"
#include "graph/lexicon/rule_cache.h"
#include "graph/text/script.h"

namespace lexivox {

TrainingLexicon::TrainingLexicon(const NamedBytes& dictionary,
                                 const WarningHandler& warn) {
  TextReader first_reader(dictionary.bytes, dictionary.name);
  const std::set<std::string> names = PhonesInDictionary(&first_reader);
  phones_.assign(names.begin(), names.end());
  silence_ = FindOrAddPhone("SIL");
  noise_ = FindOrAddPhone("+NSN+");
  babble_ = FindOrAddPhone("+SPN+");
  if (phones_.size() > kMaxNativePhones)
    Fail(
        "{}: has {} phones with silence and noise, and the limit is {}; merge "
        "rare ones, and check that spaces separate them",
        dictionary.name, phones_.size(), kMaxNativePhones);
  const PhoneFinder finder{StringTable(phones_)};
  TextReader reader(dictionary.bytes, dictionary.name);
  const Dictionary entries(&reader, finder, warn);
  // A dictionary that is no file has its rules learned each time.
  pronouncer_.emplace(std::vector{entries}, finder,
                      CachedRules(dictionary.name, entries, finder));
}

PhoneId TrainingLexicon::FindOrAddPhone(const std::string& name) {
  for (size_t i = 0; i < phones_.size(); ++i) {
    if (FoldCase(phones_[i]) == FoldCase(name)) return i;
  }
  phones_.push_back(name);
  return phones_.size() - 1;
}

std::vector<WordId> TrainingLexicon::AddText(const std::string& text,
                                             std::vector<std::string>* tags) {
  constexpr size_t kMostBabblesInWord = 6;
  std::vector<WordId> ids;
  for (const WrittenWord& word :
       WordsOfTranscript(text, pronouncer_->splitter(), tags)) {
    ids.push_back(words_.Add(word.word));
    if (ids.back() < pronunciations_.size()) continue;
    bool is_guess = false;
    std::vector<Pronunciation> ways =
        pronouncer_->Pronounce(word.word, &is_guess);
    is_unknown_.push_back(ways.empty());
    if (ways.empty()) {
      // A longer word gets more of the time at a flat start.
      const size_t size = ToCodePoints(word.word).size() / 2;
      ways.push_back({std::vector(
          std::clamp<size_t>(size, 1, kMostBabblesInWord), babble_)});
    } else if (is_guess) {
      guessed_.push_back(ids.back());
    }
    pronunciations_.push_back(std::move(ways));
  }
  return ids;
}

std::vector<WrittenWord> WordsOfTranscript(const std::string& text,
                                           const WordSplitter& split,
                                           std::vector<std::string>* tags) {
  Script script = ParseScript(text, "a transcript", split);
  std::vector<WrittenWord> words;
  for (size_t i = 0; i < script.words.size(); ++i) {
    const Script::Place& place = script.places[i];
    WrittenWord& word = script.words[i];
    if ((!place.is_aside || place.is_doubtful) && !IsMarker(word.word)) {
      words.push_back(std::move(word));
    } else if (tags != nullptr) {
      tags->push_back(std::move(word.written));
    }
  }
  return words;
}

}  // namespace lexivox

#include "training/speech/training_lexicon.h"

#include <algorithm>

#include "acoustic/context_tree.h"
#include "base/unicode.h"
#include "graph/text/written_text.h"

namespace lexivox {

TrainingLexicon::TrainingLexicon(TextReader* dictionary,
                                 const WarningHandler& warn)
    : pronunciations_(words_.size()) {
  const std::set<std::string> names = PhonesInDictionary(dictionary);
  phones_.assign(names.begin(), names.end());
  silence_ = FindOrAddPhone("SIL");
  noise_ = FindOrAddPhone("+NSN+");
  babble_ = FindOrAddPhone("+SPN+");
  if (phones_.size() > kMaxNativePhones)
    Fail(
        "{}: has {} phones with silence and noise, and the limit is {}; merge "
        "rare ones, and check that spaces separate them",
        dictionary->name(), phones_.size(), kMaxNativePhones);
  const PhoneFinder finder{StringTable(phones_)};
  TextReader reader(dictionary->text(), dictionary->name());
  pronouncer_.emplace(std::vector{Dictionary(&reader, finder, warn)}, finder);
}

PhoneId TrainingLexicon::FindOrAddPhone(const std::string& name) {
  for (size_t i = 0; i < phones_.size(); ++i) {
    if (FoldCase(phones_[i]) == FoldCase(name)) return i;
  }
  phones_.push_back(name);
  return phones_.size() - 1;
}

std::optional<std::vector<WordId>> TrainingLexicon::AddText(
    std::string_view text, std::vector<std::string>* unknown) {
  std::vector<WordId> ids;
  const size_t num_unknown = unknown->size();
  for (const WrittenWord& word : WordsOfTranscript(text)) {
    ids.push_back(words_.Add(word.word));
    if (ids.back() == pronunciations_.size()) {
      bool is_guess = false;
      pronunciations_.push_back(pronouncer_->Pronounce(word.word, &is_guess));
      if (is_guess && !pronunciations_.back().empty())
        guessed_.push_back(ids.back());
    }
    if (pronunciations_[ids.back()].empty()) unknown->push_back(word.word);
  }
  if (unknown->size() > num_unknown) return std::nullopt;
  return ids;
}

std::vector<WrittenWord> WordsOfTranscript(std::string_view text) {
  std::vector<WrittenWord> words;
  for (const std::string_view field : SplitFields(text)) {
    if (IsMarker(field)) continue;
    for (WrittenWord& word : SplitProse(field))
      words.push_back(std::move(word));
  }
  return words;
}

}  // namespace lexivox

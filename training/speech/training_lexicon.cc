#include "training/speech/training_lexicon.h"

#include <algorithm>

#include "acoustic/native/context_tree.h"
#include "base/unicode.h"
#include "graph/text/written_text.h"

namespace lexivox {

TrainingLexicon::TrainingLexicon(const std::string& dictionary,
                                 const WarningHandler& warn)
    : pronunciations_(words_.size()) {
  TextReader scan = TextReader::Open(dictionary);
  const std::set<std::string> names = PhonesInDictionary(&scan);
  phones_.assign(names.begin(), names.end());
  silence_ = FindOrAddPhone("SIL");
  noise_ = FindOrAddPhone("+NSN+");
  babble_ = FindOrAddPhone("+SPN+");
  if (phones_.size() > kMaxNativePhones)
    Fail(
        "{}: has {} phones with silence and noise, and the limit is {}; merge "
        "rare ones, and check that spaces separate them",
        scan.name(), phones_.size(), kMaxNativePhones);
  const PhoneFinder finder{StringTable(phones_)};
  TextReader reader(scan.text(), scan.name());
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
  for (const std::string_view field : SplitFields(text)) {
    if (IsMarker(field)) continue;
    for (const WrittenWord& word : SplitProse(field)) {
      ids.push_back(words_.Add(word.word));
      if (ids.back() < pronunciations_.size()) continue;
      bool is_guess = false;
      pronunciations_.push_back(pronouncer_->Pronounce(word.word, &is_guess));
      if (pronunciations_.back().empty()) unknown->push_back(word.written);
    }
  }
  if (std::any_of(ids.begin(), ids.end(),
                  [&](WordId id) { return pronunciations_[id].empty(); }))
    return std::nullopt;
  return ids;
}

}  // namespace lexivox

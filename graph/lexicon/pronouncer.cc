#include "graph/lexicon/pronouncer.h"

#include <algorithm>
#include <utility>

#include "base/unicode.h"
#include "graph/lexicon/letters.h"
#include "graph/text/spoken_forms.h"

namespace lexivox {
namespace {

constexpr size_t kMostCombinations = 4;
constexpr size_t kMostWaysOfWord = 8;
constexpr size_t kMostWaysInContext = 24;
// In nats. Where "7" and "7:00" sound alike, the plainer one wins.
constexpr float kRareReadingCost = 1;
constexpr size_t kLongestWordBytes = 200;

}  // namespace

bool IsMarker(std::string_view word) {
  return word.empty() || word[0] == '<' || word[0] == '[' ||
         StartsWith(word, "++");
}

Pronouncer::Pronouncer(std::vector<Dictionary> dictionaries,
                       const PhoneFinder& phones)
    : dictionaries_(std::move(dictionaries)),
      rules_(LetterToSound::ForPhones(phones)) {
  if (!LookUp(kLettersEntry).empty()) letters_ = phones;
}

std::vector<Pronunciation> Pronouncer::FromLetters(
    std::string_view word) const {
  Pronunciation spelled;
  for (const std::string& letter : LettersOf(word)) {
    const std::optional<PhoneId> phone = letters_->Find(letter);
    if (!phone) return {};
    spelled.phones.push_back(*phone);
  }
  if (spelled.phones.empty()) return {};
  return {spelled};
}

std::vector<Pronunciation> Pronouncer::LookUp(std::string_view word) const {
  std::vector<Pronunciation> found;
  for (const Dictionary& dictionary : dictionaries_) {
    for (Pronunciation& pronunciation : dictionary.Find(word))
      AddIfNew(std::move(pronunciation), &found);
  }
  const bool has_no_costs =
      std::all_of(found.begin(), found.end(),
                  [](const Pronunciation& each) { return each.cost == 0; });
  std::vector<Pronunciation> heard;
  if (has_no_costs && found.size() > 1) heard = variants_.Find(word);
  for (Pronunciation& pronunciation : found) {
    for (const Pronunciation& variant : heard) {
      if (variant.phones == pronunciation.phones)
        pronunciation.cost = variant.cost;
    }
    pronunciation.cost *= weight_;
  }
  return found;
}

std::vector<Pronunciation> Pronouncer::Pronounce(std::string_view word,
                                                 bool* is_guess) const {
  std::vector<Pronunciation> found = LookUp(word);
  if (!found.empty() || IsMarker(word) || word.size() > kLongestWordBytes)
    return found;
  const std::string plain = WithPlainApostrophes(FoldCase(word));
  for (const std::string& spelling :
       {plain, plain + ".", WithoutJoiners(plain)}) {
    if (found.empty()) found = LookUp(spelling);
  }
  if (found.empty() && letters_) found = FromLetters(plain);
  if (found.empty()) {
    found = LookUp(rules_ ? InEnglishLetters(plain) : WithoutAccents(plain));
    // Accents tell words apart in other languages than English.
    *is_guess |= !found.empty() && !rules_;
  }
  if (found.empty() && rules_) found = PronounceEnglish(plain, is_guess);
  if (!found.empty()) return found;
  const std::vector<std::string> parts = SplitIntoParts(plain);
  return parts.empty() || parts[0] == plain ? found
                                            : PronounceInOrder(parts, is_guess);
}

std::vector<Pronunciation> Pronouncer::PronounceEnglish(const std::string& word,
                                                        bool* is_guess) const {
  std::vector<Pronunciation> found;
  for (const std::string& way : Enumerate(Readings(word), kMostWaysOfWord)) {
    if (way == word) continue;
    const float cost = found.empty() ? 0 : kRareReadingCost;
    for (Pronunciation& each : PronounceInOrder(WordsOfWay(way), is_guess)) {
      each.cost += cost;
      AddIfNew(std::move(each), &found);
    }
  }
  if (!found.empty()) return found;
  found = Guess(word);
  *is_guess |= !found.empty();
  return found;
}

std::vector<Pronunciation> Pronouncer::Guess(const std::string& word) const {
  // The stem of a possessive or a contraction is a word, known or not.
  const bool is_contracted = word.find('\'') != std::string::npos;
  std::vector<Pronunciation> found =
      rules_->Derive(word, [&](std::string_view stem) {
        bool is_guess = false;
        return is_contracted && word.find('\'', stem.size()) <= stem.size() + 1
                   ? Pronounce(stem, &is_guess)
                   : LookUp(stem);
      });
  if (!found.empty()) return found;
  if (std::vector<PhoneId> phones = rules_->Guess(word); !phones.empty())
    found.push_back({std::move(phones), 0});
  return found;
}

std::vector<Reading> Pronouncer::ReadingsOf(Span<WrittenWord> words,
                                            size_t index) const {
  const std::string& word = words[index].word;
  const Reading itself = {{word}};
  if (!rules_) return {itself};
  std::vector<Reading> readings = Readings(words, index);
  const bool is_known = !LookUp(word).empty();
  if (readings.empty() ||
      (is_known && std::count(readings.begin(), readings.end(), itself) == 0))
    readings.insert(readings.begin(), itself);
  const bool is_possessive = EndsWith(word, "'s");
  const std::string stem =
      word.substr(0, word.size() - (is_possessive ? 2 : 0));
  Reading spelled =
      is_known || !LookUp(stem).empty() ? Reading() : Spelled(stem);
  if (is_possessive && !spelled.empty())
    spelled.back() = {spelled.back()[0] + "'s"};
  if (!spelled.empty() && readings.back() != spelled)
    readings.push_back(spelled);
  return readings;
}

void Pronouncer::AddReadings(Span<WrittenWord> words, size_t index,
                             std::vector<Pronunciation>* pronunciations) const {
  bool is_guess = false;
  for (const std::string& way :
       Enumerate(ReadingsOf(words, index), kMostWaysInContext)) {
    if (way == words[index].word) continue;
    for (Pronunciation& each : PronounceInOrder(WordsOfWay(way), &is_guess)) {
      each.cost += kRareReadingCost;
      AddIfNew(std::move(each), pronunciations);
    }
  }
}

std::vector<Pronunciation> Pronouncer::PronounceInOrder(
    const std::vector<std::string>& parts, bool* is_guess) const {
  std::vector<Pronunciation> whole(1);
  for (const std::string& part : parts) {
    std::vector<Pronunciation> longer;
    for (const Pronunciation& ending : Pronounce(part, is_guess)) {
      for (Pronunciation pronunciation : whole) {
        pronunciation.phones.insert(pronunciation.phones.end(),
                                    ending.phones.begin(), ending.phones.end());
        if (longer.size() < kMostCombinations &&
            pronunciation.phones.size() <= kMaxWordPhones)
          longer.push_back(std::move(pronunciation));
      }
    }
    whole.swap(longer);
  }
  return whole;
}

std::vector<std::vector<Pronunciation>> Pronouncer::PronounceAll(
    const StringTable& words, const std::string& source, bool may_leave_out,
    const WarningHandler& warn, const Vocabulary& expected) const {
  std::vector<std::vector<Pronunciation>> pronunciations(words.size());
  std::vector<std::string> guessed;
  std::vector<std::string> missing;
  for (WordId id = 1; id < words.size(); ++id) {
    const std::string_view word = words[id];
    if (word == kSentenceStart || word == kSentenceEnd) continue;
    bool is_guess = false;
    pronunciations[id] = Pronounce(word, &is_guess);
    if (may_leave_out && rules_ && expected.Find(word) != kNoLabel) continue;
    if (pronunciations[id].empty() ? word != kUnknownWord : is_guess)
      (pronunciations[id].empty() ? missing : guessed).emplace_back(word);
  }
  const bool has_none = std::all_of(
      pronunciations.begin(), pronunciations.end(),
      [](const std::vector<Pronunciation>& each) { return each.empty(); });
  if (has_none && missing.empty())
    Fail("{}: has no words; check that it is the right file", source);
  const bool lacks_most = 2 * missing.size() > words.size();
  if (!missing.empty() &&
      (has_none || !may_leave_out || (lacks_most && !rules_)))
    Fail(
        "{}: the dictionary lacks these words in this model's phones, so {}: "
        "{}",
        source,
        lacks_most ? "give an --lm, --grammar or --phrases made for it, or use "
                     "--add-dict"
                   : "add them with --add-dict",
        ListSome(missing));
  WarnOfUnknownWords(source, missing, guessed, warn);
  return pronunciations;
}

void WarnOfUnknownWords(const std::string& source,
                        const std::vector<std::string>& missing,
                        const std::vector<std::string>& guessed,
                        const WarningHandler& warn) {
  if (!missing.empty())
    warn(
        fmt::format("{}: these have no pronunciation and cannot be recognized "
                    "unless --add-dict gives one: {}",
                    source, ListSome(missing)));
  if (!guessed.empty())
    warn(
        fmt::format("{}: guessed the pronunciation of these words, which "
                    "--add-dict can correct: {}",
                    source, ListSome(guessed)));
}

}  // namespace lexivox

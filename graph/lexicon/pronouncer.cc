#include "graph/lexicon/pronouncer.h"

#include <algorithm>
#include <utility>

#include "base/unicode.h"
#include "graph/lexicon/word_pieces.h"
#include "graph/text/spoken_forms.h"

namespace lexivox {
namespace {

constexpr size_t kMostCombinations = 4;
constexpr size_t kMostWaysOfWord = 8;
constexpr size_t kMostWaysInContext = 24;
// In nats. Where "7" and "7:00" sound alike, the plainer one wins.
constexpr float kRareReadingCost = 1;
constexpr size_t kLongestWordBytes = 200;

std::string Replaced(std::string text, std::string_view old,
                     std::string_view with) {
  for (size_t at = 0; (at = text.find(old, at)) < text.size();
       at += with.size())
    text.replace(at, old.size(), with);
  return text;
}

}  // namespace

bool IsMarker(std::string_view word) {
  return word.empty() || word[0] == '<' || word[0] == '[' ||
         StartsWith(word, "++");
}

Pronouncer::Pronouncer(std::vector<Dictionary> dictionaries,
                       const PhoneFinder& phones, RuleSource rule_source)
    : dictionaries_(std::move(dictionaries)),
      phones_(phones),
      rules_(LetterToSound::ForPhones(phones)),
      rule_source_(std::move(rule_source)) {
  has_english_words_ = rules_ && Knows("the") && Knows("of");
  if (!Knows(kLettersEntry)) return;
  std::vector<std::string> units;
  for (size_t i = 0; i < phones.names().size(); ++i)
    units.emplace_back(phones.names()[i]);
  letters_.emplace(units);
}

Pronouncer::Pronouncer(std::vector<Dictionary> dictionaries,
                       const PhoneFinder& phones, Speller speller)
    : dictionaries_(std::move(dictionaries)),
      phones_(phones),
      has_english_words_(speller.labels().is_english()),
      speller_(std::move(speller)) {}

void Pronouncer::Append(Span<PhoneId> ending,
                        std::vector<PhoneId>* phones) const {
  if (speller_) return speller_->Append(ending, phones);
  phones->insert(phones->end(), ending.begin(), ending.end());
}

std::vector<Pronunciation> Pronouncer::FromLetters(std::string_view word,
                                                   bool* is_guess) const {
  Pronunciation spelled;
  std::u32string silent;
  for (const std::string& letter : letters_->Spell(word, &silent)) {
    const std::optional<PhoneId> phone = phones_.Find(letter);
    if (!phone) return {};
    spelled.phones.push_back(*phone);
  }
  if (spelled.phones.empty()) return {};
  *is_guess |= silent.find_first_not_of(U"-.") != std::u32string::npos;
  return {spelled};
}

std::vector<Pronunciation> Pronouncer::LookUp(std::string_view word) const {
  std::vector<Pronunciation> found;
  for (const Dictionary& dictionary : dictionaries_) {
    for (Pronunciation& pronunciation : dictionary.Find(word)) {
      if (speller_) speller_->Trim(&pronunciation.phones);
      if (!pronunciation.phones.empty())
        AddIfNew(std::move(pronunciation), &found);
    }
  }
  if (speller_ && found.empty()) return speller_->Spell(word);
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

// Under the other spellings that the same word is given.
std::vector<Pronunciation> Pronouncer::LookUpLike(std::string_view word) const {
  const std::string plain = WithPlainApostrophes(FoldCase(word));
  for (const std::string& spelling :
       {plain, LowerCase(WithDotlessI(word)), plain + ".",
        WithoutJoiners(plain), Replaced(Replaced(plain, "œ", "oe"), "æ", "ae"),
        Replaced(plain, "oe", "œ"), Replaced(plain, "i\u0307", "i")}) {
    if (std::vector<Pronunciation> found = LookUp(spelling); !found.empty())
      return found;
  }
  // A Turkish dictionary in capitals has neither ı nor i, but I and İ.
  if (plain.find("ı") == std::string::npos) return {};
  const std::string dotted = Replaced(plain, "ı", "i");
  const bool is_in_capitals = std::none_of(
      dictionaries_.begin(), dictionaries_.end(),
      [&](const Dictionary& each) { return each.HasSpelling(dotted); });
  return is_in_capitals ? LookUp(dotted) : std::vector<Pronunciation>();
}

std::vector<Pronunciation> Pronouncer::Pronounce(std::string_view word,
                                                 bool* is_guess) const {
  std::vector<Pronunciation> found = LookUp(word);
  if (!found.empty() || IsMarker(word) || word.size() > kLongestWordBytes)
    return found;
  found = LookUpLike(word);
  if (!found.empty()) return found;
  const std::string plain = WithPlainApostrophes(FoldCase(word));
  found = PronounceUnknown(plain, is_guess);
  if (!found.empty()) return found;
  const std::vector<std::string> parts = SplitIntoParts(plain);
  return parts.empty() || parts[0] == plain ? found
                                            : PronounceInOrder(parts, is_guess);
}

// From the surest means to the least sure.
std::vector<Pronunciation> Pronouncer::PronounceUnknown(const std::string& word,
                                                        bool* is_guess) const {
  std::vector<Pronunciation> found =
      FromWays(ReadNumeral(word), word, is_guess);
  if (found.empty() && letters_) found = FromLetters(word, is_guess);
  if (found.empty()) found = FromPieces(word, is_guess);
  if (found.empty() && is_english()) found = LookUp(InEnglishLetters(word));
  if (found.empty() && is_english())
    found =
        FromWays(Enumerate(Readings(word), kMostWaysOfWord), word, is_guess);
  if (!found.empty()) return found;
  // Accents tell words apart in other languages, so they go last.
  if (!has_english_words_) found = ByLearnedRules(word);
  if (found.empty()) found = LookUp(WithoutAccents(word));
  if (found.empty() && !has_english_words_)
    found = ByLearnedRules(InEnglishLetters(word));
  if (found.empty() && rules_) found = Guess(word);
  *is_guess |= !found.empty();
  return found;
}

std::vector<Pronunciation> Pronouncer::FromWays(const Choice& ways,
                                                const std::string& word,
                                                bool* is_guess) const {
  std::vector<Pronunciation> found;
  for (const std::string& way : ways) {
    if (way == word) continue;
    const float cost = found.empty() ? 0 : kRareReadingCost;
    for (Pronunciation& each : PronounceInOrder(WordsOfWay(way), is_guess)) {
      each.cost += cost;
      AddIfNew(std::move(each), &found);
    }
  }
  return found;
}

std::vector<Pronunciation> Pronouncer::FromPieces(const std::string& word,
                                                  bool* is_guess) const {
  // English has its own ways with "james's" and "1-800".
  const std::vector<WordPiece> pieces = CutIntoPieces(
      word, !has_english_words_,
      [&](const std::string& piece) { return !LookUpLike(piece).empty(); });
  std::vector<std::string> parts;
  bool has_known = false;
  for (const WordPiece& piece : pieces) {
    // An apostrophe that no known piece has may well be a letter.
    if (!piece.is_known && piece.text.find('\'') != std::string::npos)
      return {};
    has_known |= piece.is_known;
    parts.push_back(piece.text);
  }
  if (!has_known || parts.size() < 2) return {};
  return PronounceInOrder(parts, is_guess);
}

Choice Pronouncer::ReadNumeral(const std::string& word) const {
  if (has_english_words_ || speller_ || dictionaries_.empty() ||
      !StartsWithNumeral(word))
    return {};
  const auto knows = [&](const std::string& each) { return Knows(each); };
  const auto find_language = [&] {
    return std::make_shared<ForeignNumbers>(
        knows, dictionaries_[0].spellings().size());
  };
  // Letters spell a compound whole.
  return numbers_.Get(find_language)->Read(word, [&](const std::string& each) {
    return letters_ || Knows(each);
  });
}

// Its rules beat those of an English dictionary that is not large.
bool Pronouncer::FliteSuitsDictionary() const {
  constexpr size_t kLeastEntriesToBeatFlite = 30000;
  constexpr size_t kNumSamples = 100;
  const StringTable& words = dictionaries_[0].spellings();
  if (!rules_ || words.size() >= kLeastEntriesToBeatFlite) return false;
  size_t num_tried = 0;
  size_t num_right = 0;
  for (size_t i = 0; i < words.size(); i += 1 + words.size() / kNumSamples) {
    const std::vector<PhoneId> guess = rules_->Guess(words[i]);
    const Span<PhoneId> phones = dictionaries_[0].phones(i);
    ++num_tried;
    num_right +=
        std::equal(guess.begin(), guess.end(), phones.begin(), phones.end());
  }
  return 5 * num_right >= num_tried;
}

std::vector<Pronunciation> Pronouncer::ByLearnedRules(
    const std::string& word) const {
  if (!rule_source_ || letters_ || !HasLetter(word)) return {};
  const std::shared_ptr<const SpellingRules> rules = learned_rules_.Get([&] {
    return std::make_shared<SpellingRules>(
        FliteSuitsDictionary() ? SpellingRules() : rule_source_());
  });
  std::vector<PhoneId> phones = rules->Guess(word);
  if (phones.empty()) return {};
  phones_.MarkPositions(&phones);
  return {{std::move(phones), 0}};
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
  std::vector<PhoneId> phones = rules_->Guess(word);
  if (phones.empty()) return {};  // It is not of Latin letters.
  found = ByLearnedRules(InEnglishLetters(word));
  if (found.empty()) found.push_back({std::move(phones), 0});
  return found;
}

std::vector<Reading> Pronouncer::ReadingsOf(Span<WrittenWord> words,
                                            size_t index) const {
  const std::string& word = words[index].word;
  const Reading itself = {{word}};
  if (const Choice ways = ReadNumeral(word); !ways.empty())
    return Knows(word) ? std::vector<Reading>{itself, {ways}}
                       : std::vector<Reading>{{ways}};
  if (!is_english()) return {itself};
  std::vector<Reading> readings = Readings(words, index);
  const bool is_known = Knows(word);
  if (readings.empty() ||
      (is_known && std::count(readings.begin(), readings.end(), itself) == 0))
    readings.insert(readings.begin(), itself);
  const bool is_possessive = EndsWith(word, "'s");
  const std::string stem =
      word.substr(0, word.size() - (is_possessive ? 2 : 0));
  Reading spelled = is_known || Knows(stem) ? Reading() : Spelled(stem);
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
        Append(ending.phones, &pronunciation.phones);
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
  bool has_wildcard = false;
  for (WordId id = 1; id < words.size(); ++id) {
    const std::string_view word = words[id];
    has_wildcard |= word == kAnyWord;
    if (speller_ && word == kSpelledWord)
      pronunciations[id] = AnySpelling(speller_->labels());
    if (word == kSentenceStart || word == kSentenceEnd || word == kAnyWord ||
        !pronunciations[id].empty())
      continue;
    bool is_guess = false;
    pronunciations[id] = Pronounce(word, &is_guess);
    if (may_leave_out && is_english() && expected.Find(word) != kNoLabel)
      continue;
    if (pronunciations[id].empty() ? word != kUnknownWord : is_guess)
      (pronunciations[id].empty() ? missing : guessed).emplace_back(word);
  }
  const bool has_none =
      !has_wildcard && std::all_of(pronunciations.begin(), pronunciations.end(),
                                   [](const std::vector<Pronunciation>& each) {
                                     return each.empty();
                                   });
  if (has_none && missing.empty())
    Fail("{}: has no words; check that it is the right file", source);
  const bool lacks_most = 2 * missing.size() > words.size();
  const bool fails = !missing.empty() &&
                     (has_none || !may_leave_out || (lacks_most && !rules_));
  if (fails && speller_)
    Fail(
        "{}: the labels of {} cannot spell these words, so write them in its "
        "letters: {}",
        source, speller_->labels().source(), ListSome(missing));
  if (fails)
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
